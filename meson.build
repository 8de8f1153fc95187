project('quintet', 'c', 'cpp',
  version: '0.1.0',
  license: 'BSD-2-Clause',
  meson_version: '>= 1.0',
  default_options: ['cpp_std=c++20', 'c_std=c11', 'optimization=2', 'debug=false', 'warning_level=2']
    # A parent project chooses the kind of library, and should not fail on a newer compiler's warnings about ours.
    + (meson.is_subproject() ? ['tests=false', 'werror=false'] : ['default_library=both']),
)

# What the C++ code needs, whatever a parent project has chosen for its own.
cpp_options = []
if meson.is_subproject()
  cpp_options = ['cpp_std=c++20', 'cpp_eh=default', 'cpp_rtti=true', 'unity=off']
  # Meson's default build type does not optimise, and such a codec is too slow to use.
  if get_option('optimization') == '0'
    cpp_options += 'optimization=2'
  endif
endif

subdir('libcodec')
subdir('cli')
subdir('samples')
if get_option('tests')
  subdir('tests')
  subdir('benchmarks/kernels')
endif
