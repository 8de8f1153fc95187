library_sources += files(
  'presets.cpp',
)
