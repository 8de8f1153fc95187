library_sources = []
subdir('base')
subdir('dsp')
subdir('bitstream')
subdir('entropy')
subdir('coding')
subdir('decoder')
subdir('encoder')
subdir('api')

library_dependencies = [dependency('libhwy'), dependency('libmd'), dependency('threads')]
library_includes = include_directories('.', 'include')
library_arguments = [
  '-DQUINTET_VERSION="@0@"'.format(meson.project_version()),
  # Vector code starts at AVX2; older x86 processors run the plain kernels.
  '-DHWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)',
  # Fused multiply-add would make floating-point decisions, and so the stream, depend on the processor.
  '-ffp-contract=off',
]
if get_option('gain_samples')
  library_arguments += '-DQUINTET_GAIN_SAMPLES'
endif
if get_option('trace')
  library_arguments += '-DQUINTET_TRACE'
endif

quintet_core = static_library('quintet_core', library_sources,
  include_directories: library_includes,
  cpp_args: library_arguments,
  dependencies: library_dependencies,
  gnu_symbol_visibility: 'hidden',
  override_options: cpp_options,
  pic: true,
)

# The C API alone. The linker script also hides what the C++ library's templates would export.
exports = meson.current_source_dir() / 'exports.map'
quintet = library('quintet',
  objects: quintet_core.extract_all_objects(recursive: false),
  dependencies: library_dependencies,
  link_args: '-Wl,--version-script=' + exports,
  link_depends: exports,
  link_language: 'cpp',
  version: meson.project_version(),
  soversion: 0,
  install: true,
)
alias_target('library', quintet)
install_subdir('include/quintet', install_dir: get_option('includedir'))
import('pkgconfig').generate(quintet,
  description: 'H.266/VVC encoder and decoder',
  # A C compiler links neither by itself.
  libraries_private: ['-lstdc++', '-lm'],
)

# For programs on the C API, and for projects that take Quintet as a subproject.
quintet_dep = declare_dependency(link_with: quintet, include_directories: 'include')
if get_option('default_library') == 'both'
  meson.override_dependency('quintet', quintet_dep, static: false)
  meson.override_dependency('quintet',
    declare_dependency(link_with: quintet.get_static_lib(), include_directories: 'include'),
    static: true,
  )
else
  meson.override_dependency('quintet', quintet_dep)
endif

# The library with its inner headers, for tests and benchmarks.
quintet_core_dep = declare_dependency(
  link_with: quintet_core,
  include_directories: library_includes,
  compile_args: library_arguments,
  dependencies: library_dependencies,
)
