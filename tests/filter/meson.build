unit_tests = ['gradient', 'kernels', 'paths']
shared_sources = files('plain.c', 'systems.c')
