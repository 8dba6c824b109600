unit_tests = ['adjoint', 'handle', 'random', 'verdicts']
shared_sources = files('systems.c')
