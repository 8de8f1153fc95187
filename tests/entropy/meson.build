test_programs += {'entropy': files('cabac_decoder_test.cpp')}
