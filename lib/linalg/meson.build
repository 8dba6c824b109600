library_sources += files(
  'blocks.c',
  'decompose.c',
  'dense.c',
  'factor.c',
  'powers.c',
  'product.c',
  'product_avx2.c',
  'qz.c',
  'rows.c',
)
library_sources += files('lyapunov.c')
