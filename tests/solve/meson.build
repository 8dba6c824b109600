unit_tests = ['adjoint', 'random']
shared_sources = files('systems.c')
