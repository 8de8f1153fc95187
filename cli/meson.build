quintet_command = executable('quintet',
  files(
    'access_unit_reader.cpp',
    'console.cpp',
    'decode.cpp',
    'encode.cpp',
    'file.cpp',
    'interruption.cpp',
    'main.cpp',
    'request.cpp',
    'y4m.cpp',
  ),
  dependencies: quintet_dep,
  override_options: cpp_options,
  install: true,
)
alias_target('command', quintet_command)
