command_sources = files(
  'commands/estimate.c',
  'commands/listing.c',
  'commands/model.c',
  'commands/run.c',
  'commands/series.c',
  'commands/table.c',
  'console.c',
  'help.c',
  'input/input.c',
  'input/script.c',
  'input/workspace.c',
  'job.c',
  'main.c',
  'output/array.c',
  'output/chart_densities.c',
  'output/chart_paths.c',
  'output/chart_stacks.c',
  'output/charts.c',
  'output/cells.c',
  'output/csv.c',
  'output/file.c',
  'output/html.c',
  'output/json.c',
  'output/sheet.c',
  'output/svg.c',
  'output/text.c',
  'request.c',
)
command_arguments = []

libzip = dependency('libzip', required: get_option('xlsx'))
expat = dependency('expat', required: get_option('xlsx'))
if libzip.found() and expat.found()
  command_sources += files('input/package.c', 'input/xlsx.c')
  command_arguments += '-DHAVE_XLSX'
endif
matio = dependency('matio', required: get_option('mat'), include_type: 'system')
if matio.found()
  command_sources += files('input/mat.c', 'input/mat_mode.c')
  command_arguments += '-DHAVE_MAT'
endif

command = executable(
  'dsgekit',
  command_sources,
  # The command is a client of the public interface. It borrows only these two sets of helpers.
  files('../../lib/base/memory.c', '../../lib/base/text.c'),
  c_args: command_arguments,
  include_directories: internal_includes,
  dependencies: [dsgekit, math, libzip, expat, matio],
  install: true,
  install_rpath: get_option('prefix') / get_option('libdir'),
)
