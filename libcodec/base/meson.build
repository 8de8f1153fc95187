library_sources += files(
  'frame.cpp',
  'slab_allocator.cpp',
  'task_recorder.cpp',
  'worker_pool.cpp',
)
