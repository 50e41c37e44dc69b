foreach name : ['manual', 'ode']
  test(
    name,
    executable(
      'test-' + name, name + '.c',
      include_directories: '..',
      link_with: support,
      dependencies: engine,
    ),
    env: test_environment,
    protocol: 'tap',
    suite: 'engine',
    timeout: 300,
  )
endforeach

test(
  'xppaut', pytest,
  args: [
    '-p', 'no:terminal', '-p', 'no:cacheprovider',
    '--confcutdir', meson.project_source_root() / 'tests',
    files('test_xppaut.py'),
  ],
  depends: skerry_cli,
  env: test_environment,
  protocol: 'tap',
  suite: 'cli',
  timeout: 600,
)
