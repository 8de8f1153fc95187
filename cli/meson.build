quintet_command = executable('quintet',
  files(
    'access_unit_reader.cpp',
    'decode.cpp',
    'encode.cpp',
    'file.cpp',
    'main.cpp',
    'progress_line.cpp',
    'y4m.cpp',
  ),
  dependencies: quintet_dep,
  install: true,
)
alias_target('command', quintet_command)
