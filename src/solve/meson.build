core_sources += files(
)

subdir('table')
subdir('cube')
subdir('optimal')
subdir('shapes')
