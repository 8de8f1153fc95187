library_sources += files(
  'frame.cpp',
  'worker_pool.cpp',
)
