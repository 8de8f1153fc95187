test('samples', run_unittests,
  args: files('test_samples.py'),
  env: {'QUINTET_ENCODE': encode_sample.full_path(), 'QUINTET_DECODE': decode_sample.full_path()},
  depends: [encode_sample, decode_sample],
  protocol: 'tap',
  suite: 'sanitize',
  timeout: 900,
)
