driver = declare_dependency(
  link_with: static_library('driver', 'driver.c', 'screen.c', dependencies: support),
  dependencies: support)

window_environment = test_environment
window_environment.set('CUBESIFT_GUI', gui_program.full_path())

window_tests = {'window': [], 'monkey': [gui]}
if import('fs').is_file('study.c')
  window_tests += {'study': []}
endif
foreach name, needs : window_tests
  test('gui-' + name, executable('test-gui-' + name, name + '.c', dependencies: [driver] + needs),
    env: window_environment, depends: gui_program, suite: 'window', timeout: 600)
endforeach
