library_sources += files('matching.c', 'responder.c', 'spread.c', 'target.c')
