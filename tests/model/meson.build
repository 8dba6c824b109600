unit_tests = ['compile', 'graph', 'handle']
