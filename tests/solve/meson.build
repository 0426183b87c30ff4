unit_tests += {
  'solve-goals': files('goals.c'),
  'solve-threads': files('threads.c'),
}
