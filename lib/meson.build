math = cc.find_library('m', required: false)
threads = dependency('threads')
lapack = dependency(get_option('lapack'))
blas = dependency(get_option('blas'))
nlopt = dependency('nlopt')
assert(
  cc.has_function('cblas_dgemm', dependencies: blas),
  'The BLAS that was found has no CBLAS interface. Name one that has with -Dblas=NAME.',
)
library_dependencies = [lapack, blas, nlopt, math, threads]
internal_includes = include_directories('.')

# A folder includes only those before it.
layers = [
  'base',
  'linalg',
  'data',
  'language',
  'model',
  'assemble',
  'read',
  'solve',
  'analyze',
  'filter',
  'smooth',
  'forecast',
  'var',
  'estimate',
  'matching',
  'posterior',
  'evaluate',
  'run',
]
library_sources = []
foreach layer : layers
  subdir(layer)
endforeach

version_script = '-Wl,--version-script=' + meson.current_source_dir() / 'dsgekit.map'
libdsgekit = library(
  'dsgekit',
  library_sources,
  c_args: '-DDK_VERSION="@0@"'.format(meson.project_version()),
  include_directories: [public_includes, internal_includes],
  dependencies: library_dependencies,
  gnu_symbol_visibility: 'hidden',
  link_args: host_machine.system() == 'darwin' ? [] : version_script,
  link_depends: 'dsgekit.map',
  version: meson.project_version(),
  install: not get_option('python'),
)

# What a client sees.
dsgekit = declare_dependency(link_with: libdsgekit, include_directories: public_includes)
meson.override_dependency('dsgekit', dsgekit)
