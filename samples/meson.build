encode_sample = executable('encode', 'encode.c', dependencies: quintet_dep, build_by_default: not meson.is_subproject())
decode_sample = executable('decode', 'decode.c', dependencies: quintet_dep, build_by_default: not meson.is_subproject())
