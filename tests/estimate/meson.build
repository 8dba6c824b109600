unit_tests = ['prior', 'maximize']
