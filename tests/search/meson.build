unit_tests += {
  'two-phase': files('two_phase.c', 'fixture.c'),
  'optimal': files('optimal.c', 'brute.c', 'fixture.c'),
}
