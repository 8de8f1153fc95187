# Each subfolder adds its test programs to this table, as name: sources.
test_programs = {}
subdir('base')
subdir('dsp')
subdir('bitstream')
subdir('decoder')
subdir('entropy')
subdir('coding')
subdir('encoder')
subdir('api')

gtest_dep = dependency('gtest', main: true)
foreach name, sources : test_programs
  test(name, executable(name + '_test', sources,
      dependencies: [quintet_core_dep, gtest_dep],
      # The time goes into the library, not into the tests' own code.
      override_options: ['optimization=0'],
    ),
    protocol: 'gtest',
    timeout: 900,
  )
endforeach

subdir('faults')
subdir('cli')
subdir('conformance')
subdir('threads')
subdir('fuzz')

run_unittests = find_program('support/run_unittests.py')
subdir('benchmarks')
subdir('samples')
subdir('ffmpeg')
subdir('pieces')
subdir('compatibility')
subdir('adoption')
