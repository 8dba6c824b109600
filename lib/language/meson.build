library_sources += files('operator.c')
