test('cli', find_program('../support/run_unittests.py'),
  args: files('test_command.py'),
  env: {'QUINTET_COMMAND': quintet_command.full_path()},
  depends: quintet_command,
  protocol: 'tap',
  timeout: 300,
)
