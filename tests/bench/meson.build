executable('timer', 'timer.c', dependencies: internal, build_by_default: false)
