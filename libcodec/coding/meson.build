library_sources += files(
  'coded_picture.cpp',
  'filter/alf_filter.cpp',
  'filter/alf_tables.cpp',
  'filter/boundaries.cpp',
  'filter/deblocking_edges.cpp',
  'filter/loop_filters.cpp',
  'filter/luma_mapping.cpp',
  'filter/sao_filter.cpp',
  'partition/coding_tree.cpp',
  'partition/transform_layout.cpp',
  'slice.cpp',
)
