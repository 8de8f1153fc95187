encoder_api_tests = files(
  '../support/encoding.cpp',
  'encoder_formats_test.cpp',
  'encoder_options_test.cpp',
  'encoder_rate_test.cpp',
  'encoder_structure_test.cpp',
  'extended_format_test.cpp',
  'misuse_test.cpp',
)
test_programs += {'api_encoder': encoder_api_tests}
