unit_tests = ['errors', 'include', 'limits', 'macro']
shared_sources = files('files.c')
