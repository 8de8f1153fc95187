test_programs += {'bitstream': files('framing_test.cpp', 'header_syntax_test.cpp', 'levels_test.cpp', 'sei_test.cpp')}
