unit_tests = ['catalog', 'degenerate', 'gradient', 'handle', 'kernels', 'lyapunov', 'paths']
shared_sources = files('plain.c', 'systems.c')
