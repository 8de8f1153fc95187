library_sources += files(
  'frame.cpp',
  'task_recorder.cpp',
  'worker_pool.cpp',
)
