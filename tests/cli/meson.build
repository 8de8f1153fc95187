test('cli', run_unittests,
  args: files('test_command.py'),
  env: {'QUINTET_COMMAND': quintet_command.full_path()},
  depends: quintet_command,
  protocol: 'tap',
  timeout: 300,
)
