# scripts/sanitize runs the suite `threads` under ThreadSanitizer.
threads = executable('threads_test', '../support/encoding.cpp', 'instances_test.cpp', 'shuffle_test.cpp',
  include_directories: '..',
  dependencies: [quintet_core_dep, gtest_dep],
  override_options: ['optimization=0'],
)
test('threads', threads, protocol: 'gtest', suite: 'threads', timeout: 3600)

test('shuffled-conformance', conformance,
  args: ['--options', 'threads=4:shuffle-seed=1', '--names', files('streams.txt')],
  suite: 'threads',
  timeout: 3600,
)
