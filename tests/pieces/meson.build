test('pieces', run_unittests, args: files('test_pieces.py'), suite: 'ffmpeg', kwargs: ffmpeg_test_options)
