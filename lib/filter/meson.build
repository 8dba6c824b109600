library_sources += files(
  'filter.c',
  'gradient.c',
  'likelihood.c',
  'sample.c',
  'scales.c',
  'singular.c',
  'state_space.c',
)
subdir('general')
subdir('tuned')
