unit_tests += {
  'two-phase': files('two_phase.c', 'brute.c', 'fixture.c'),
  'optimal': files('optimal.c', 'brute.c', 'fixture.c'),
}
