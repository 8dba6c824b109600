library_sources += files(
  'calendar.c',
  'cell.c',
  'data.c',
  'grid.c',
  'layout.c',
  'read.c',
  'stamp.c',
  'timeline.c',
)
