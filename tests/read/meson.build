unit_tests = ['calibration', 'equations', 'estimation', 'matlab', 'reader']
shared_sources = files('../language/files.c')
