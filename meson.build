project(
  'dsgekit',
  'c',
  version: '1.0.0',
  license: 'BSD-3-Clause',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3', 'default_library=both'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  cc.get_supported_arguments(
    '-Wshadow',
    '-Wvla',
    '-Wstrict-prototypes',
    '-Wmissing-prototypes',
    '-Wformat=2',
    '-Wframe-larger-than=32768',
    # Whether a product and a sum fuse must not be up to the compiler: results would differ.
    '-ffp-contract=off',
    '-fno-math-errno',
  ),
  language: 'c',
)
if not get_option('vector_kernels')
  add_project_arguments('-DDK_PORTABLE_KERNELS', language: 'c')
endif

public_includes = include_directories('include')
subdir('lib')
if get_option('python')
  subdir('bindings/python')
  subdir_done()
endif

install_subdir('include/dsgekit', install_dir: get_option('includedir'))
subdir('pkgconfig')
subdir('bindings')
subdir('docs')
subdir('tests')
