library_sources += files(
  'belief.c',
  'filtered.c',
  'groups.c',
  'history.c',
  'replay.c',
  'report.c',
  'simulate.c',
  'smooth.c',
)
