test_programs += {'base': files('frame_test.cpp', 'slab_allocator_test.cpp', 'worker_pool_test.cpp')}
