# Built only on request: ninja -C build benchmarks/kernels/kernels
benchmark_dep = dependency('benchmark', required: false)
if benchmark_dep.found()
  executable('kernels',
    files(
      'distortion_benchmark.cpp',
      'intra_benchmark.cpp',
      'main.cpp',
      'residual_benchmark.cpp',
    ),
    include_directories: include_directories('../../tests'),
    dependencies: [quintet_core_dep, benchmark_dep],
    build_by_default: false,
  )
endif
