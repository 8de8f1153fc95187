# A C project that takes Quintet as a subproject. The test adds the samples and subprojects/quintet.wrap.
project('parent', 'c', default_options: ['c_std=c99', 'debug=false', 'warning_level=3', 'werror=true'])

quintet = dependency('quintet')
executable('encode', 'encode.c', dependencies: quintet)
executable('decode', 'decode.c', dependencies: quintet)
