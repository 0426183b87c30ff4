gui_sources += files(
  'easel.c',
  'editor_panel.c',
  'goal_panel.c',
  'lesson_panel.c',
  'notes.c',
  'palette.c',
  'parts.c',
  'product.c',
  'triangle.c',
  'triangle_draw.c',
  'verdict.c',
)
