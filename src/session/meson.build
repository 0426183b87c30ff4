session_sources += files(
  'animator.c',
  'history.c',
  'playback.c',
  'work.c',
)

subdir('study')
