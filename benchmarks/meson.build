# Benchmarks print ratios and times. They fail only if the two sides disagree about the answer.
benchmark(
  'orbits',
  executable('orbits', 'orbits.c', 'timing.c', dependencies: engine),
  verbose: true,
)
benchmark(
  'chart',
  executable('chart', 'chart.c', 'timing.c', dependencies: engine),
  timeout: 300,
  verbose: true,
)
benchmark(
  'first-picture',
  executable('first-picture', 'first-picture.c', 'timing.c', dependencies: ui),
  timeout: 300,
  verbose: true,
)
benchmark(
  'window',
  find_program('xvfb-run', required: false, disabler: true),
  args: [
    '--auto-servernum',
    '--server-args=-screen 0 1400x900x24',
    executable('window', 'window.c', 'timing.c', dependencies: ui),
  ],
  env: ['GSK_RENDERER=cairo', 'GTK_A11Y=none', 'GSETTINGS_BACKEND=memory'],
  verbose: true,
)
benchmark(
  'table',
  executable('table', 'table.c', 'timing.c', dependencies: engine),
  timeout: 300,
  verbose: true,
)
