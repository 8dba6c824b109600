library_sources += files('directive.c', 'evaluate.c', 'expand.c', 'include.c', 'operations.c', 'parse.c', 'value.c')
