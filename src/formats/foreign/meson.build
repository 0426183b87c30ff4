core_sources += files(
  'definition.c',
  'definition_puzzle.c',
  'dissection.c',
  'foreign.c',
  'gap_writer.c',
  'kpuzzle_reader.c',
  'kpuzzle_writer.c',
  'list_reader.c',
  'list_text.c',
  'sequences.c',
  'tws_reader.c',
  'tws_writer.c',
)
