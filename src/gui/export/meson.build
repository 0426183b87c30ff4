gui_sources += files(
  'command.c',
  'encode.c',
  'export.c',
  'indexer.c',
  '../panels/picker.c',
  '../panels/picker_files.c',
  '../panels/picker_gallery.c',
)
