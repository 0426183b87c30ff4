unit_tests += {
  'bundled': files('bundled.c'),
  'geometry': files('geometry.c'),
  'native': files('native.c'),
  'drawing': files('drawing.c'),
}
