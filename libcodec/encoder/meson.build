library_sources += files(
  'filter_search/alf_search.cpp',
  'filter_search/alf_statistics.cpp',
  'filter_search/chroma_alf_search.cpp',
  'filter_search/class_merging.cpp',
  'filter_search/filter_search.cpp',
  'filter_search/filter_selection.cpp',
  'filter_search/luma_alf_search.cpp',
  'filter_search/sao_search.cpp',
  'filter_search/wiener.cpp',
  'presets.cpp',
)
subdir('search')
