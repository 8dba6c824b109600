shared_sources += files('models.c')
unit_tests += ['catalog', 'closed_forms', 'references']
