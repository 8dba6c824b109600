library_sources += files('benchmark.c', 'evaluate.c', 'merge.c', 'scores.c')
