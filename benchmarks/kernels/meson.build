# Built only on request: ninja -C build benchmarks/kernels/kernels
benchmark_dep = dependency('benchmark', required: false)
if benchmark_dep.found()
  executable('kernels',
    files(
      'analysis_benchmark.cpp',
      'filter_benchmark.cpp',
      'inter_benchmark.cpp',
      'intra_benchmark.cpp',
      'kernel_benchmark.cpp',
      'main.cpp',
      'residual_benchmark.cpp',
      'speedup_reporter.cpp',
    ),
    include_directories: include_directories('../../tests'),
    dependencies: [quintet_core_dep, benchmark_dep],
    # The time goes into the library, not into these loops.
    override_options: ['optimization=1'],
    build_by_default: false,
  )
endif
