encode_sample = executable('encode', 'encode.c', dependencies: quintet_dep)
decode_sample = executable('decode', 'decode.c', dependencies: quintet_dep)
