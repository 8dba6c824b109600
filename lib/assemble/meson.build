library_sources += files(
  'adjoint.c',
  'assembler.c',
  'covariance.c',
  'host.c',
  'reports.c',
)
subdir('steady')
subdir('matrices')
