core_sources += files(
)

subdir('native')
subdir('foreign')
