library_sources += files('bands.c', 'fit.c', 'var.c')
