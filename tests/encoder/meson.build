test_programs += {'encoder_planning': files('gop_structure_test.cpp', 'lookahead/lookahead_test.cpp')}
test_programs += {'encoder_filter_search': files('filter_search_test.cpp')}
