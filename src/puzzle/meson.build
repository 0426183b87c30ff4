core_sources += files(
  'arrange.c',
  'layout.c',
  'position.c',
  'puzzle.c',
)

subdir('notation')
subdir('diagnosis')
subdir('rules')
