unit_tests += {
  'diagnosis': files('diagnosis.c'),
  'forced': files('forced.c'),
  'study': files('study.c'),
}
