shared_sources += files('models.c', 'printed.c')
unit_tests += ['appendix_b', 'catalog', 'closed_forms', 'printed_matrices', 'references']
