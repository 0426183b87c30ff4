core_sources += files(
  'cache.c', 'solution.c',
)

subdir('table')
subdir('cube')
subdir('optimal')
subdir('shapes')
