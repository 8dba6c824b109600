unit_tests = ['var']
