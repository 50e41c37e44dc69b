engine_sources += files(
  '../lang/diagnosis.c',
  '../lang/slip.c',
  '../lang/spelling.c',
)
