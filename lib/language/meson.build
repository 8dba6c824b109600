library_sources += files(
  'function.c',
  'keyword.c',
  'operator.c',
  'parse_block.c',
  'parse_expression.c',
  'parse_matlab.c',
  'parse_statement.c',
  'parser.c',
  'scanner.c',
  'source.c',
)
subdir('macro')
