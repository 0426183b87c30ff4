core_sources += files(
  'model.c',
  'vector.c',
)
