session_sources += files(
  'animator.c',
  'autosave.c',
  'entering.c',
  'history.c',
  'holding.c',
  'keyboard.c',
  'keymap.c',
  'lines.c',
  'playback.c',
  'preparing.c',
  'saved.c',
  'scrambling.c',
  'sequence.c',
  'session.c',
  'settings.c',
  'solving.c',
  'storing.c',
  'timeline.c',
  'turning.c',
  'work.c',
)

subdir('study')
