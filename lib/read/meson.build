library_sources += files(
  'calibration.c',
  'catalog.c',
  'cells.c',
  'command.c',
  'equations.c',
  'estimation.c',
  'evaluate.c',
  'file_options.c',
  'load.c',
  'matlab.c',
  'reader.c',
  'settle.c',
  'shocks.c',
  'snapshot.c',
  'symbols.c',
)

library_sources += custom_target(
  'catalog_texts',
  input: catalog_files,
  output: 'catalog_texts.h',
  command: [executable('embed', 'embed.c', native: true), '@INPUT@'],
  capture: true,
)
