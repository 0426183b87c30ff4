foreach name : ['choices', 'playing', 'storing', 'threads']
  unit_tests += {'session-' + name: files(name + '.c', 'fixture.c')}
endforeach
