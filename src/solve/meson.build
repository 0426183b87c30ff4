core_sources += files(
  'allowed.c', 'answers.c', 'cache.c', 'loose.c', 'plan.c', 'solution.c', 'solver.c', 'target.c', 'workshop.c',
)

subdir('table')
subdir('cube')
subdir('optimal')
subdir('shapes')
