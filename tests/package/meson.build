test('library',
  executable('test-library', 'library.c',
    include_directories: source_includes, link_with: libcubesift, dependencies: cmocka),
  env: test_environment, suite: 'unit', timeout: 300)

test('install', find_program('python3'),
  args: ['-B', files('install.py'), gui_enabled ? ['--gui'] : []],
  env: test_environment, suite: 'slow', timeout: 900, priority: 10)
