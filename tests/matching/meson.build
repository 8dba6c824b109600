unit_tests = ['matching']
