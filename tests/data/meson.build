unit_tests = ['read']
