test_programs += {'coding_intra': files(
  'intra/intra_predictor_test.cpp',
  'intra/mode_candidates_test.cpp',
  'intra/neighbour_modes_test.cpp',
  'intra/wide_angle_test.cpp',
  'residual/qp_prediction_test.cpp',
  'residual/residual_test.cpp',
)}
test_programs += {'coding_inter': files(
  'block_copy/extended_areas_test.cpp',
  'block_copy/reference_correction_test.cpp',
  'inter/candidates_test.cpp',
  'inter/inter_predictor_test.cpp',
  'inter/planar_motion_test.cpp',
  'inter/subblock_merge_test.cpp',
)}
