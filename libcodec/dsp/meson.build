library_sources += files(
  'alf.cpp',
  'alf_vector.cpp',
  'cpu_level.cpp',
  'deblocking.cpp',
  'deblocking_vector.cpp',
  'distortion.cpp',
  'distortion_vector.cpp',
  'luma_mapping.cpp',
  'luma_mapping_vector.cpp',
  'sao.cpp',
  'sao_vector.cpp',
)
