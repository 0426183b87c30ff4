core_sources += files(
)

subdir('notation')
subdir('diagnosis')
subdir('rules')
