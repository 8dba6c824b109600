library_sources += files(
  'view.c',
  'view_avx2.c',
  'chandrasekhar.c',
  'inversion.c',
  'origin.c',
  'regression.c',
  'riccati.c',
  'states.c',
  'stretches.c',
  'update.c',
)
