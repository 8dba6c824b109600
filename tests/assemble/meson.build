unit_tests = ['adjoint', 'matrices', 'steady', 'system']
shared_sources = files('systems.c')
