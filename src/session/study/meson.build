session_sources += files(
  'building.c',
  'painting.c',
  'chart.c',
  'editor.c',
  'errand.c',
  'lesson.c',
  'lookup.c',
  'sifting.c',
  'slide.c',
  'subgroup.c',
  'survey.c',
  'trace.c',
)
