unit_tests = ['blocks', 'decompose', 'dense']
shared_sources = files('matrices.c')
