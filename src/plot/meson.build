plot_sources = files(
  'axes.c',
  'box.c',
  'dye.c',
  'equations.c',
  'figure.c',
  'formula.c',
  'key.c',
  'legend.c',
  'markup.c',
  'page.c',
  'paint.c',
  'raster.c',
  'signs.c',
  'spectrum.c',
  'text.c',
  'theme.c',
  'ticks.c',
)

plot = declare_dependency(
  link_with: static_library('plot', plot_sources, dependencies: [engine, pango]),
  dependencies: [engine, pango],
)
