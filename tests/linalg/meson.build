unit_tests = ['blocks', 'decompose', 'dense', 'rows']
shared_sources = files('matrices.c')
