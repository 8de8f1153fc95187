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
subdir('conformance')
subdir('threads')
subdir('fuzz')

run_unittests = find_program('support/run_unittests.py')
ffmpeg_test_options = {
  'env': {
    'PYTHONPATH': meson.current_source_dir() / 'ffmpeg',
    'QUINTET_FFMPEG_BIN': meson.project_build_root() / 'ffmpeg/bin',
  },
  'depends': quintet,
  'protocol': 'tap',
  'timeout': 0,  # Each command has its own limit.
}
subdir('cli')
subdir('benchmarks')
subdir('samples')
subdir('ffmpeg')
subdir('pieces')
subdir('compatibility')
subdir('adoption')
