unit_tests = ['sequence', 'stoch_simul', 'estimation', 'forecast']
shared_sources = files('../language/files.c', 'runs.c')
