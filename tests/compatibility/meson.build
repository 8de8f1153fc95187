# Python loads the library, which it cannot do with a static or sanitized one.
if get_option('default_library') != 'static' and get_option('b_sanitize') == 'none'
  test('compatibility', run_unittests,
    args: files('test_compatibility.py'),
    env: {'QUINTET_BUILD': meson.project_build_root()},
    depends: quintet,
    protocol: 'tap',
    timeout: 300,
  )
endif
