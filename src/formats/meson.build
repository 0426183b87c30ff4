core_sources += files(
  'catalogue.c',
  'description.c',
  'formats.c',
)

subdir('native')
subdir('foreign')
