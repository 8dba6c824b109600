library_sources += files(
  'equations.c',
  'forms.c',
  'handle.c',
)
