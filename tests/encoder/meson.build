test_programs += {'encoder_planning': files('gop_structure_test.cpp', 'lookahead/lookahead_test.cpp', 'search/search_test.cpp')}
test_programs += {'encoder_filter_search': files('filter_search_test.cpp')}
test_programs += {'encoder_writer': files(
  '../entropy/cabac_encoder_test.cpp',
  'quantisation/quantiser_test.cpp',
  'writer/ctu_writer_test.cpp',
  'writer/random_parameters.cpp',
  'writer/random_picture.cpp',
)}
