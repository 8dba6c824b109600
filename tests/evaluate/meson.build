unit_tests = ['evaluate']
