library_sources += files(
  'partition/coding_tree.cpp',
  'partition/transform_layout.cpp',
  'coded_picture.cpp',
  'slice.cpp',
)
