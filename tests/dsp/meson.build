test_programs += {'dsp_distortion': files('distortion_test.cpp')}
