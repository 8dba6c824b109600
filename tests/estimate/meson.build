unit_tests = ['prior', 'prior_report', 'maximize', 'objective', 'estimate', 'inference', 'memory']
shared_sources = files('fixtures.c')
