library_sources += files(
  'conditional.c',
  'conditions.c',
  'draws.c',
  'fan.c',
  'forecast.c',
  'levers.c',
  'mixture.c',
  'news.c',
  'paths.c',
  'shortest.c',
)
