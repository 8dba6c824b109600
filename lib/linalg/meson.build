library_sources += files('blocks.c', 'decompose.c', 'dense.c', 'factor.c', 'product.c', 'product_avx2.c')
library_sources += files('lyapunov.c')
