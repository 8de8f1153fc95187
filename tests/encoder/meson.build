test_programs += {'encoder_planning': files('gop_structure_test.cpp', 'lookahead/lookahead_test.cpp')}
