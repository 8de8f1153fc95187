library_sources += files(
  'bit_reader.cpp',
  'bit_writer.cpp',
  'levels.cpp',
  'nal_unit.cpp',
  'picture_hash.cpp',
  'picture_layout.cpp',
  'sei.cpp',
  'syntax.cpp',
)
