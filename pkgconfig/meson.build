configure_file(
  input: 'dsgekit.pc.in',
  output: 'dsgekit.pc',
  configuration: {
    'prefix': get_option('prefix'),
    'libdir': '${prefix}' / get_option('libdir'),
    'includedir': '${prefix}' / get_option('includedir'),
    'version': meson.project_version(),
    'requires': ', '.join(lapack.name(), blas.name(), nlopt.name()),
  },
  install_dir: get_option('libdir') / 'pkgconfig',
)
