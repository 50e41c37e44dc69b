cli_sources = files(
  'command.c',
  'main.c',
  'models.c',
  'orbit.c',
  'plot.c',
  'setup.c',
  'terminal.c',
)
