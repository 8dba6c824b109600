support = declare_dependency(
  link_with: static_library(
    'support',
    ['allocations.c', 'check.c', 'handles.c', 'stack.c'],
    dependencies: [internal, cmocka],
    build_by_default: false,
  ),
  link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free',
  dependencies: [internal, cmocka],
)

test(
  'an_early_exit_is_noticed',
  executable('ends_early', 'ends_early.c', dependencies: support, build_by_default: false),
  suite: 'support',
  should_fail: true,
)
