# Tests that run the window in their own process.
x11 = [
  dependency('gtk4-x11', include_type: 'system', required: false, disabler: true),
  dependency('x11', include_type: 'system', required: false, disabler: true),
  dependency('xtst', include_type: 'system', required: false, disabler: true),
]
robot = declare_dependency(
  sources: 'robot.c',
  compile_args: '-DSK_SCHEMA_DIR="@0@"'.format(meson.project_build_root() / 'data'),
  dependencies: [ui, x11],
)

monkey = executable('test-monkey', 'monkey.c', 'moves.c', schemas, dependencies: robot)
access = executable('test-access', 'access.c', schemas, dependencies: robot)
