library_sources += files(
  'adjoint.c',
  'block.c',
  'diagnose.c',
  'doubling.c',
  'expectations.c',
  'plan.c',
  'report.c',
  'roots.c',
  'scaling.c',
  'schur.c',
  'solution.c',
  'solver.c',
)
