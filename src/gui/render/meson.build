gui_sources += files(
  'canvas.c',
  'damage.c',
  'painter.c',
  'program.c',
  'surface.c',
  'textures.c',
)
