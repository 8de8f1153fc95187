library_sources += files(
  'handle.cpp',
  'option_table.cpp',
  'common_api.cpp',
  'decoder_api.cpp',
  'decoder_options.cpp',
  'host_frames.cpp',
  'received_picture.cpp',
  'encoder_input.cpp',
  'encoder_options.cpp',
)
if has_search
  library_sources += files('encoder_api.cpp')
endif
