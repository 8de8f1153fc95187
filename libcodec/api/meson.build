library_sources += files(
  'handle.cpp',
  'option_table.cpp',
  'shared_options.cpp',
  'common_api.cpp',
  'decoder_api.cpp',
  'decoder_options.cpp',
  'host_frames.cpp',
  'received_picture.cpp',
  'encoder_api.cpp',
  'encoder_input.cpp',
  'encoder_options.cpp',
)
