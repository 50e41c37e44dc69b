foreach name : ['fits', 'laws', 'table-properties', 'tables']
  test(
    name,
    executable(
      'test-' + name, name + '.c',
      include_directories: include_directories('..'),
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
  'census', pytest,
  args: ['-p', 'no:terminal', '-p', 'no:cacheprovider', files('test_census.py')],
  depends: skerry_cli,
  env: test_environment,
  protocol: 'tap',
  suite: 'cli',
  timeout: 600,
)

benchmark(
  'table',
  executable('table', '../../benchmarks/table.c', '../../benchmarks/timing.c', dependencies: engine),
  timeout: 300,
  verbose: true,
)

# Compiled, though not run, so that it keeps up with the reader.
static_library('fuzz-table', '../fuzz/table.c', dependencies: engine)
