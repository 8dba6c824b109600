unit_tests = ['catalog', 'degenerate', 'gradient', 'handle', 'kernels', 'paths']
shared_sources = files('plain.c', 'systems.c')
