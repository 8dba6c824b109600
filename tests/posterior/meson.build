unit_tests = ['bands', 'checkpoint', 'merge', 'model', 'samplers', 'summary']
shared_sources = files('densities.c', 'inflation.c', 'sampling.c', 'scratch.c')
