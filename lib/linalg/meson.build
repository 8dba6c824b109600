library_sources += files()
library_sources += files('lyapunov.c')
