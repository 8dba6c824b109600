library_sources += files(
  'blocks.c',
  'checks.c',
  'estimation.c',
  'files.c',
  'lacking.c',
  'mode_file.c',
  'parameters.c',
  'run.c',
  'series.c',
  'settings.c',
  'step.c',
  'stoch_simul.c',
)
