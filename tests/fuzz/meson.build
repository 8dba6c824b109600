# Each fuzz_TARGET.c is a libFuzzer target. Here it runs, as an ordinary test, on the inputs kept in
# inputs/TARGET. In a build with -fsanitize=fuzzer-no-link it is also linked with libFuzzer.
fuzz_targets = [
  'checkpoint',
  'data',
  'macro',
  'model',
]

foreach target : fuzz_targets
  source = 'fuzz_' + target + '.c'
  test(
    'fuzz_' + target,
    executable('replay_' + target, source, 'replay.c', dependencies: support, build_by_default: false),
    suite: ['unit', 'fuzz'],
    protocol: 'tap',
    env: {'CMOCKA_MESSAGE_OUTPUT': 'TAP', 'FUZZ_INPUTS': meson.current_source_dir() / 'inputs' / target},
    timeout: 300,
  )
  if '-fsanitize=fuzzer-no-link' in get_option('c_args')
    executable(
      'fuzz_' + target,
      source,
      link_args: '-fsanitize=fuzzer',
      dependencies: internal,
      build_by_default: false,
    )
  endif
endforeach
