unit_tests = ['checkpoint', 'merge', 'samplers', 'summary']
shared_sources = files('densities.c', 'sampling.c', 'scratch.c')
