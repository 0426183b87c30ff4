core_sources += files(
  'blocking.c',
  'flat.c',
  'line.c',
  'moves.c',
  'palette.c',
  'reader.c',
  'shape.c',
  'stickers.c',
  'tints.c',
  'writer.c',
)
