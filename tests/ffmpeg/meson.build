foreach topic : [
  'containers',
  'extended',
  'fades',
  'footage',
  'foreign_streams',
  'formats',
  'inventions',
  'keyframes',
  'locale',
  'memory',
  'metadata',
  'playback',
  'rate_control',
  'recipes',
  'reporting',
  'tools',
]
  test(topic, run_unittests, args: files('test_@0@.py'.format(topic)), suite: 'ffmpeg', kwargs: ffmpeg_test_options)
endforeach
