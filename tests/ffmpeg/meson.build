foreach topic : [
  'containers',
  'extended',
  'fades',
  'footage',
  'foreign_streams',
  'formats',
  'inventions',
  'keyframes',
  'memory',
  'metadata',
  'playback',
  'rate_control',
  'recipes',
  'reporting',
  'tools',
]
  test(topic, run_unittests,
    args: files('test_@0@.py'.format(topic)),
    env: {'QUINTET_FFMPEG_BIN': meson.project_build_root() / 'ffmpeg/bin'},
    depends: quintet,
    protocol: 'tap',
    suite: 'ffmpeg',
    # Each command has its own limit.
    timeout: 0,
  )
endforeach
