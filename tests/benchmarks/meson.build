test('benchmarks', run_unittests, args: files('test_suite.py'), protocol: 'tap', timeout: 300)
test('task-graph', run_unittests,
  args: files('test_task_graph.py'),
  env: {'QUINTET_COMMAND': quintet_command.full_path()},
  depends: quintet_command,
  protocol: 'tap',
  timeout: 300,
)
