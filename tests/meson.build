cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

# The library again, as an archive whose internal functions the tests can reach.
one_library = get_option('default_library') == 'both' ? libdsgekit.get_shared_lib() : libdsgekit
internal = declare_dependency(
  link_with: static_library(
    'dsgekit_internal',
    objects: one_library.extract_all_objects(recursive: false),
    build_by_default: false,
  ),
  include_directories: [public_includes, internal_includes, include_directories('.')],
  compile_args: '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root()),
  dependencies: library_dependencies,
)

subdir('support')

# Each folder lists NAME for each of its test_NAME.c, and any sources that those share.
foreach folder : layers + ['papers', 'safety', 'abi', 'fuzz', 'bench']
  unit_tests = []
  shared_sources = []
  subdir(folder)
  shared = []
  if shared_sources.length() > 0
    shared = static_library(folder, shared_sources, dependencies: support, build_by_default: false)
  endif
  foreach name : unit_tests
    program = executable(
      folder + '_' + name,
      folder / 'test_' + name + '.c',
      link_with: shared,
      dependencies: support,
      build_by_default: false,
    )
    test(
      folder + '_' + name,
      program,
      suite: ['unit', folder],
      protocol: 'tap',
      env: {'CMOCKA_MESSAGE_OUTPUT': 'TAP'},
      timeout: 300,
    )
  endforeach
endforeach

# Debian's pytest belongs to its own interpreter, which need not be the first on PATH.
pytest = find_program('/usr/bin/pytest-3', 'pytest', required: get_option('tests'))
if pytest.found()
  foreach folder : ['cli', 'project']
    test(
      folder,
      pytest,
      args: ['-q', '-p', 'no:cacheprovider', meson.current_source_dir() / folder],
      env: {'DSGEKIT_BUILD': meson.project_build_root()},
      depends: [command, libdsgekit],
      suite: folder,
      timeout: 600,
      priority: 1,
    )
  endforeach
endif
