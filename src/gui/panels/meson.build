gui_sources += files(
  'entry.c',
  'files.c',
  'follow.c',
  'header.c',
  'help.c',
  'messages.c',
  'moves.c',
  'preferences.c',
  'side.c',
  'stage.c',
  'strip.c',
  'timer.c',
  'transport.c',
)

subdir('study')
