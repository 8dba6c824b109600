library_sources += files(
  'conditional.c',
  'conditions.c',
  'draws.c',
  'fan.c',
  'forecast.c',
  'levers.c',
  'mixture.c',
  'news.c',
  'projection.c',
  'shortest.c',
)
