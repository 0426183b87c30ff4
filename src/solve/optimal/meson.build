core_sources += files(
  'census.c',
  'deepening.c',
  'descent.c',
  'effort.c',
  'levels.c',
  'optimal.c',
  'pruning.c',
  'ranking.c',
  'reduction.c',
  'space.c',
  'sweep.c',
  'trail.c',
)
