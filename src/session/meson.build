session_sources += files(
)

subdir('study')
