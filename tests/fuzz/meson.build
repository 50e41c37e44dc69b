# Each C file here is a libFuzzer target. An ordinary build only compiles them, so that they stay
# correct; build-aux/fuzz configures one that links them.
is_fuzzing = '-fsanitize=fuzzer-no-link' in get_option('c_args')
found = run_command('find', meson.current_source_dir(), '-name', '*.c', check: true)

fs = import('fs')
foreach path : found.stdout().strip().split('\n')
  build_target(
    'fuzz-' + fs.stem(path), fs.name(path),
    target_type: is_fuzzing ? 'executable' : 'static_library',
    c_args: '-Wno-missing-prototypes', # libFuzzer has no header for C
    link_args: is_fuzzing ? ['-fsanitize=fuzzer'] : [],
    dependencies: is_fuzzing ? engine : engine.partial_dependency(compile_args: true, includes: true),
  )
endforeach
