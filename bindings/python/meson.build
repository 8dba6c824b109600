python = import('python').find_installation(pure: false)
package = python.get_install_dir() / 'dsgekit'

# A wheel cannot hold the links of a versioned library, so it is linked again under a plain name.
shared_module(
  'dsgekit',
  objects: libdsgekit.extract_all_objects(recursive: false),
  dependencies: library_dependencies,
  name_suffix: 'so',
  install: true,
  install_dir: package,
)

python.install_sources(
  'dsgekit/__init__.py',
  'dsgekit/_calls.py',
  'dsgekit/_dates.py',
  'dsgekit/_library.py',
  'dsgekit/_options.py',
  'dsgekit/_parallel.py',
  'dsgekit/_progress.py',
  'dsgekit/_signatures.py',
  'dsgekit/_source.py',
  'dsgekit/_stored.py',
  'dsgekit/_transfer.py',
  'dsgekit/array.py',
  'dsgekit/commands.py',
  'dsgekit/data.py',
  'dsgekit/density.py',
  'dsgekit/errors.py',
  'dsgekit/estimates.py',
  'dsgekit/filter.py',
  'dsgekit/matrices.py',
  'dsgekit/model.py',
  'dsgekit/objective.py',
  'dsgekit/posterior.py',
  'dsgekit/py.typed',
  'dsgekit/reports.py',
  'dsgekit/result.py',
  'dsgekit/series.py',
  'dsgekit/solution.py',
  'dsgekit/summary.py',
  subdir: 'dsgekit',
)
python.install_sources(
  'dsgekit/plots/__init__.py',
  'dsgekit/plots/lines.py',
  'dsgekit/plots/parameters.py',
  'dsgekit/plots/stacks.py',
  'dsgekit/plots/style.py',
  subdir: 'dsgekit/plots',
)
