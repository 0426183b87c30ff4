core_sources += files(
  'build.c',
  'rules.c',
  'wedges.c',
)
