test(
  'abi_names',
  executable('abi_names', 'test_names.c', every_call, dependencies: support, build_by_default: false),
  suite: ['unit', 'abi'],
  protocol: 'tap',
  env: {'CMOCKA_MESSAGE_OUTPUT': 'TAP'},
)

# Against the public headers and the library alone.
test(
  'abi_client_1_0',
  check_output,
  args: [
    'the client of 1.0 is satisfied',
    '--',
    executable(
      'client_1_0',
      'client_1_0.c',
      dependencies: [dsgekit, math],
      override_options: 'c_std=c99',
      build_by_default: false,
    ),
  ],
  suite: ['unit', 'abi'],
)
