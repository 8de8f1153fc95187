test_programs += {'coding_intra': files(
  'intra/intra_predictor_test.cpp',
  'intra/mode_candidates_test.cpp',
  'intra/wide_angle_test.cpp',
  'residual/residual_test.cpp',
)}
