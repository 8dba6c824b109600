library_sources += files(
  'view.c',
  'view_avx2.c',
  'chandrasekhar.c',
  'inversion.c',
  'origin.c',
  'regression.c',
  'riccati.c',
  'square_root.c',
  'states.c',
  'stretches.c',
  'update.c',
)
