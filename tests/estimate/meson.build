unit_tests = ['prior', 'prior_report', 'maximize', 'objective', 'estimate', 'inference', 'memory']
shared_sources = files('fixtures.c')

# A measurement, not a test.
executable(
  'compare_nlopt',
  ['compare_nlopt.c', shared_sources],
  dependencies: support,
  build_by_default: false,
)
