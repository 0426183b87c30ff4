gui_sources += files(
)

if import('fs').is_dir('study')
  subdir('study')
endif
