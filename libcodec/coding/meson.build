library_sources += files(
  'partition/coding_tree.cpp',
  'partition/transform_layout.cpp',
)
