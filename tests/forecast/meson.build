shared_sources += smooth_helpers
unit_tests += ['conditional', 'forecast', 'news']
