faults = executable('faults_test',
  '../support/encoding.cpp',
  'decoder_faults_test.cpp',
  'encoder_faults_test.cpp',
  'injection.cpp',
  'option_rows_faults_test.cpp',
  'sweep.cpp',
  include_directories: '..',
  dependencies: [quintet_core_dep, gtest_dep, dependency('dl')],
  override_options: ['optimization=0'],
)
test('faults', faults, protocol: 'gtest', timeout: 3600)

# Memory from the C library or from Highway would escape the injected failures.
test('faults-no-malloc', find_program('sh'),
  args: ['-ec', 'needs=$("$0" -uC "$1"); ! echo "$needs" | grep -E " U ((m|c|re|v|aligned_)alloc|(posix_)?memalign|mmap|strn?dup|hwy::Allocate.*)$"',
    find_program('nm').full_path(), quintet_core],
)
