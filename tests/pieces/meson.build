test('pieces', run_unittests,
  args: files('test_pieces.py'),
  env: {
    'PYTHONPATH': meson.project_source_root() / 'tests/ffmpeg',
    'QUINTET_FFMPEG_BIN': meson.project_build_root() / 'ffmpeg/bin',
  },
  depends: quintet,
  protocol: 'tap',
  suite: 'ffmpeg',
  # Each command has its own limit.
  timeout: 0,
)
