core_sources += files(
  'coordinates.c',
  'flood.c',
  'match.c',
  'model.c',
  'phases.c',
  'rounds.c',
  'tables.c',
  'two_phase.c',
)
