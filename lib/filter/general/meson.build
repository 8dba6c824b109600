library_sources += files(
  'diffuse.c',
  'diffuse_reverse.c',
  'factors.c',
  'kalman.c',
  'online.c',
  'plan.c',
  'regular.c',
  'step.c',
  'unit_roots.c',
  'units.c',
)
