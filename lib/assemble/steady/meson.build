library_sources += files(
  'balance.c',
  'block.c',
  'echelon.c',
  'iterate.c',
  'search.c',
  'steady.c',
)
