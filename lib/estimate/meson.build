library_sources += files(
  'batch.c',
  'objective.c',
  'prior.c',
  'tails.c',
  'transform.c',
)
