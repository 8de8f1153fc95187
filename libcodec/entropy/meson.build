library_sources += files(
  'context_tables.cpp',
  'contexts.cpp',
  'scan.cpp',
)
