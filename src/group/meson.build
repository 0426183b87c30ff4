core_sources += files(
  'alphabet.c', 'anatomy.c', 'generators.c', 'perm.c', 'word.c',
)
