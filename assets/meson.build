foreach folder : ['schemes', 'keys']
  if gui_enabled and import('fs').is_dir(folder)
    install_subdir(folder, install_dir: get_option('datadir') / 'cubesift' / 'assets')
  endif
endforeach
