library_sources += files(
  'handle.cpp',
  'option_table.cpp',
  'common_api.cpp',
)
