library_sources += files(
  'presets.cpp',
)
subdir('search')
