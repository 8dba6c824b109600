library_sources += files()
library_sources += files('distribution.c')
