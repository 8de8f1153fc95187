library_sources += files(
  'context_tables.cpp',
  'contexts.cpp',
  'scan.cpp',
  'cabac_encoder.cpp',
  'rate_table.cpp',
)
