test('benchmarks', run_unittests, args: files('test_suite.py'), protocol: 'tap', timeout: 300)
