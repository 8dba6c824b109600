library_sources += files(
  'blocks.c',
  'decompose.c',
  'dense.c',
  'eliminate.c',
  'factor.c',
  'powers.c',
  'product.c',
  'product_avx2.c',
  'qz.c',
  'row_kernels.c',
  'row_kernels_avx2.c',
  'rows.c',
)
library_sources += files('lyapunov.c')
