cli_sources = files(
  'analyze.c',
  'command.c',
  'cycles.c',
  'hunt.c',
  'main.c',
  'manifolds.c',
  'models.c',
  'orbit.c',
  'plot.c',
  'report.c',
  'setup.c',
  'terminal.c',
)
