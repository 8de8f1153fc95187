foreach way : ['package', 'subproject']
  test(way, run_unittests, args: files('test_@0@.py'.format(way)), suite: 'adoption', kwargs: ffmpeg_test_options)
endforeach
