unit_tests = ['numbers', 'options', 'result', 'text']
