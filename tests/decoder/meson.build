test_programs += {'decoder': files(
  '../support/flat_stream.cpp',
  '../api/decoder_api_test.cpp',
  '../api/option_table_test.cpp',
  'address_space_test.cpp',
  'decoder_test.cpp',
  'stream_reader_test.cpp',
)}
