unit_tests = ['allocations', 'arguments', 'extremes', 'host', 'limits', 'threads']
every_call = files('calls.c', 'digest.c', 'world.c')
shared_sources = every_call

# A sanitizer has an allocator of its own.
glibc = cc.get_define('__GLIBC__', prefix: '#include <stdlib.h>') != ''
if glibc and get_option('b_sanitize') == 'none'
  unit_tests += 'dependencies'
endif

# With glibc the locale is made here, and its sources (Debian: locales) must be installed.
locale = []
locale_env = {'CMOCKA_MESSAGE_OUTPUT': 'TAP', 'LANGUAGE': 'de'}
if glibc
  locale = custom_target(
    output: 'de_DE.ISO-8859-1',
    command: ['localedef', '-i', 'de_DE', '-f', 'ISO-8859-1', '@OUTPUT@'],
    build_by_default: false,
  )
  locale_env += {'LOCPATH': meson.current_build_dir()}
endif
test(
  'safety_locale',
  executable('safety_locale', 'test_locale.c', every_call, dependencies: support, build_by_default: false),
  depends: locale,
  suite: ['unit', 'safety'],
  protocol: 'tap',
  env: locale_env,
  timeout: 300,
)
