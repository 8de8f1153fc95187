fuzz_targets = static_library('fuzz_targets',
  '../encoder/writer/random_parameters.cpp',
  '../encoder/writer/random_picture.cpp',
  '../support/encoding.cpp',
  'decoder_targets.cpp',
  'encoder_targets.cpp',
  'playback.cpp',
  'random_sets.cpp',
  'random_stream.cpp',
  'recipe.cpp',
  'slice_data.cpp',
  'stream_mutation.cpp',
  'units.cpp',
  include_directories: '..',
  dependencies: [quintet_core_dep, gtest_dep],
  override_options: ['optimization=0'],
)
fuzz_dep = declare_dependency(link_with: fuzz_targets, include_directories: '..', dependencies: quintet_core_dep)

test('fuzz', executable('fuzz_test', 'damage_test.cpp', 'targets_test.cpp',
    cpp_args: '-DQUINTET_FINDINGS="@0@"'.format(meson.current_source_dir() / 'findings'),
    dependencies: [fuzz_dep, gtest_dep],
    override_options: ['optimization=0'],
  ),
  protocol: 'gtest',
  suite: 'sanitize',
  timeout: 900,
)

# scripts/fuzz builds these two.
if meson.get_compiler('cpp').get_id() == 'clang'
  libfuzzer_dep = declare_dependency(link_args: '-fsanitize=fuzzer', dependencies: [fuzz_dep, dependency('gtest')])
  executable('fuzzer', 'fuzzer.cpp', dependencies: libfuzzer_dep, build_by_default: false)

  # Its own objects, which count lines, take the place of the library's.
  fs = import('fs')
  counted_sources = []
  foreach source : library_sources
    if fs.name(fs.parent(source)) in ['decoder', 'parsing', 'bitstream', 'entropy']
      counted_sources += source
    endif
  endforeach
  executable('line_counter', 'fuzzer.cpp', counted_sources,
    cpp_args: ['-fno-sanitize=all', '-fprofile-instr-generate', '-fcoverage-mapping'],
    link_args: '-fprofile-instr-generate',
    dependencies: libfuzzer_dep,
    override_options: ['optimization=0'],
    build_by_default: false,
  )
endif
