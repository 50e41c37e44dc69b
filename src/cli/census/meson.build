cli_sources += files('compare.c', 'fit.c', 'source.c')
