library_sources += files(
  'cpu_level.cpp',
  'distortion.cpp',
  'distortion_vector.cpp',
)
