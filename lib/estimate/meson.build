library_sources += files(
  'transform.c',
)
