library_sources += files(
  'definition.c',
  'distribution.c',
  'estimated.c',
  'graph.c',
  'model.c',
  'points.c',
  'values.c',
  'walk.c',
)
subdir('catalog')
subdir('read')
