project('quintet', 'c', 'cpp',
  version: '0.1.0',
  meson_version: '>= 1.0',
  default_options: ['cpp_std=c++20', 'c_std=c11', 'optimization=2', 'debug=false', 'warning_level=2'],
)

subdir('libcodec')
subdir('cli')
subdir('samples')
if get_option('tests')
  subdir('tests')
  subdir('benchmarks/kernels')
endif
