smooth_helpers = files('cases.c', 'direct.c', 'variants.c')
shared_sources += smooth_helpers
unit_tests += ['diffuse', 'direct', 'history', 'peers', 'update']
