engine_sources = files(
  'analysis/cycle.c',
  'analysis/linear.c',
  'analysis/table.c',
  'base/error.c',
  'base/number.c',
  'base/output.c',
  'base/text-file.c',
  'base/translation.c',
  'lang/builtin.c',
  'lang/catalogue.c',
  'lang/derivative.c',
  'lang/derived.c',
  'lang/dynamics.c',
  'lang/evaluate.c',
  'lang/evaluator.c',
  'lang/graph.c',
  'lang/kernel.c',
  'lang/lexer.c',
  'lang/model.c',
  'lang/opening.c',
  'lang/parser.c',
  'lang/quantity.c',
  'lang/reduction.c',
  'lang/scope.c',
  'lang/statement.c',
  'lang/syntax.c',
  'lang/system.c',
  'lang/tape.c',
  'scene/channel.c',
  'scene/cloud.c',
  'scene/curve.c',
  'scene/document-file.c',
  'scene/document.c',
  'scene/feature.c',
  'scene/fit.c',
  'scene/layer.c',
  'scene/orbits-layer.c',
  'scene/plane.c',
  'scene/pool.c',
  'scene/scout.c',
  'scene/seeding.c',
  'scene/series-layer.c',
  'scene/slider-scale.c',
  'scene/spread-layer.c',
  'scene/survey.c',
  'scene/swarm.c',
  'scene/tracer.c',
  'scene/view.c',
  'step/breakpoints.c',
  'step/explicit.c',
  'step/flow.c',
  'step/guards.c',
  'step/history.c',
  'step/implicit.c',
  'step/integrator.c',
  'step/jumps.c',
  'step/map.c',
  'step/piece.c',
  'step/scheme.c',
  'step/stepper.c',
  'step/stop.c',
  'step/tableau.c',
)

# The kernel is compiled once for each instruction set, and chosen at run time.
kernel_flags = { 'portable': [] }
if host_machine.cpu_family() == 'x86_64'
  kernel_flags = {
    'avx512': ['-mavx512f', '-mfma'],
    'avx2': ['-mavx2', '-mfma'],
    'portable': ['-mfma'],
    'baseline': [],
  }
endif
kernels = []
foreach name, flags : kernel_flags
  kernels += static_library(
    'kernel-' + name, 'lang/kernel-body.c',
    c_args: flags + ['-DSK_KERNEL_' + name.to_upper()],
    include_directories: source_root,
    dependencies: sleef,
  )
endforeach

engine_libraries = [glib, gsl, sleef, libm, threads]
engine = declare_dependency(
  link_whole: static_library(
    'engine', engine_sources, models_resource,
    include_directories: source_root,
    dependencies: engine_libraries,
    link_whole: kernels,
  ),
  include_directories: source_root,
  dependencies: engine_libraries,
)
