# Benchmarks print ratios and times. They fail only if the two sides disagree about the answer.
fused = []
foreach name, flags : kernel_flags
  if name != 'baseline'
    fused += static_library(
      'fused-' + name, 'fused.c',
      c_args: flags + ['-DSK_KERNEL_' + name.to_upper(), '-DFUSED=fused_' + name],
      include_directories: source_root,
      dependencies: sleef,
    )
  endif
endforeach

benchmark(
  'peers',
  executable(
    'peers',
    'chart.c', 'delays.c', 'duel.c', 'orbits.c', 'peers.c', 'portrait.c', 'seasons.c', 'timing.c',
    'xppaut.c',
    dependencies: engine,
    link_with: fused,
  ),
  suite: 'peers',
  timeout: 600,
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
