toolkit_driver = declare_dependency(
  link_with: static_library('driver', 'driver.c', dependencies: [support, gui]),
  dependencies: [support, gui])

foreach name : ['widgets', 'view', 'pictures']
  test(name, executable('test-' + name, name + '.c', dependencies: toolkit_driver),
    env: test_environment, suite: 'unit', timeout: 300)
endforeach

executable('bench-frames', 'bench_frames.c', dependencies: gui)
