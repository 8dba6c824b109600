shared_sources += files('fixtures.c')
unit_tests += [
  'data_moments',
  'determinacy_map',
  'irf',
  'moments',
  'simulate',
  'variance_decomposition',
]
