test_environment = [
  'G_DEBUG=fatal-warnings',
  'G_SLICE=always-malloc',
  'G_TEST_BUILDDIR=' + meson.current_build_dir(),
  'G_TEST_SRCDIR=' + meson.current_source_dir(),
  'LC_ALL=C.UTF-8',
  'PYTHONDONTWRITEBYTECODE=1',
  'SKERRY_BUILD=' + meson.project_build_root(),
  'UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1',
]

support = static_library('support', 'support.c', dependencies: engine)

# The suites say what a test needs, and under which sanitizers .ci/run repeats it.
c_tests = {
  'borders': ['engine'],
  'conformance': ['engine'],
  'continuation': ['engine'],
  'cycles': ['engine'],
  'delays': ['engine'],
  'derivatives': ['engine'],
  'documents': ['engine'],
  'elementary': ['engine'],
  'events': ['engine'],
  'fits': ['engine'],
  'impulses': ['engine'],
  'integrators': ['engine'],
  'language': ['engine'],
  'laws': ['engine'],
  'layers': ['engine'],
  'manifolds': ['engine'],
  'manual': ['engine'],
  'models': ['engine'],
  'ode': ['engine'],
  'plot': ['plot'],
  'portraits': ['engine'],
  'regimes': ['engine'],
  'reproducibility': ['engine', 'threads'],
  'revisions': ['engine'],
  'sweeps': ['engine', 'threads'],
  'table-properties': ['engine'],
  'tables': ['engine'],
  'views': ['engine'],
  'workers': ['engine', 'threads'],
}
foreach name, suites : c_tests
  test(
    name,
    executable(
      'test-' + name, name + '.c',
      link_with: support,
      dependencies: 'plot' in suites ? plot : engine,
    ),
    env: test_environment,
    protocol: 'tap',
    suite: suites,
    timeout: 300,
  )
endforeach

pytest = find_program('pytest-3', 'pytest', required: false, disabler: true)
foreach name : ['census', 'charts', 'cli', 'figures', 'files', 'own', 'window', 'xppaut']
  test(
    name, pytest,
    args: ['-p', 'no:terminal', '-p', 'no:cacheprovider', files('test_@0@.py'.format(name))],
    depends: [skerry, skerry_cli, schemas],
    env: test_environment,
    is_parallel: name not in ['files', 'own', 'window'],
    protocol: 'tap',
    suite: name,
    timeout: 600,
  )
endforeach

subdir('fuzz')
