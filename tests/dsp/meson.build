test_programs += {'dsp_inter_kernels': files('inter_kernels_test.cpp')}
test_programs += {'dsp_distortion': files('cpu_level_test.cpp', 'distortion_test.cpp', 'flow_test.cpp', 'network_test.cpp')}
test_programs += {'dsp_transform': files('transform_test.cpp')}
test_programs += {'dsp_analysis': files('analysis_test.cpp')}
test_programs += {'dsp_loop_filters': files('loop_filters_test.cpp')}
