foreach way : ['package', 'subproject']
  test(way, run_unittests,
    args: files('test_@0@.py'.format(way)),
    env: {'QUINTET_FFMPEG_BIN': meson.project_build_root() / 'ffmpeg/bin'},
    depends: quintet,
    protocol: 'tap',
    suite: 'adoption',
    # Each command has its own limit.
    timeout: 0,
  )
endforeach
