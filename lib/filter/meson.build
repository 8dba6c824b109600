library_sources += files(
  'singular.c',
  'state_space.c',
)
subdir('general')
