session_sources += files(
)
