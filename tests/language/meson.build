unit_tests = [
  'calibration',
  'equations',
  'errors',
  'estimation',
  'include',
  'limits',
  'macro',
  'matlab',
  'reader',
]
shared_sources = files('files.c')
