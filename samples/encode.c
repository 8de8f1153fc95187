// Encodes raw 8-bit 4:2:0 video to an H.266 byte stream:
//   encode input.yuv 1280 720 output.266 [crf=24:preset=slow]
#include <quintet/quintet.h>
#include <stdio.h>
#include <stdlib.h>

static void print_message(void* context, QuintetLogLevel level, const char* message) {
  (void)context;
  if (level <= QUINTET_LOG_INFO) fprintf(stderr, "%s\n", message);
}

// Writes packets until the encoder wants more input, has no more, or fails.
static QuintetStatus write_packets(QuintetEncoder* encoder, FILE* output) {
  const QuintetPacket* packet;
  QuintetStatus status;
  while ((status = quintet_encoder_receive(encoder, &packet)) == QUINTET_OK) {
    fwrite(packet->data, 1, packet->size, output);
    quintet_packet_release(packet);
  }
  return status;
}

static QuintetStatus encode(QuintetEncoder* encoder, int width, int height, FILE* input, FILE* output) {
  const QuintetVideo video = {
      .struct_size = sizeof(video),
      .format = {width, height, QUINTET_CHROMA_420, 8},
      .frame_rate = {25, 1},
  };
  QuintetStatus status = quintet_encoder_open(encoder, &video);
  if (status < 0) return status;

  const int chroma_width = (width + 1) / 2;
  const size_t luma_size = (size_t)width * height;
  const size_t chroma_size = (size_t)chroma_width * ((height + 1) / 2);
  uint8_t* samples = malloc(luma_size + 2 * chroma_size);
  if (!samples) return QUINTET_ERROR_MEMORY;

  QuintetSource source = {
      .struct_size = sizeof(source),
      .planes = {samples, samples + luma_size, samples + luma_size + chroma_size},
      .strides = {width, chroma_width, chroma_width},
  };
  for (; status >= 0 && status != QUINTET_END; ++source.pts) {
    const size_t have_picture = fread(samples, luma_size + 2 * chroma_size, 1, input);
    status = quintet_encoder_send(encoder, have_picture ? &source : NULL);
    if (status >= 0) status = write_packets(encoder, output);
  }
  free(samples);
  return status;
}

int main(int argc, char** argv) {
  if (argc != 5 && argc != 6) {
    fprintf(stderr, "usage: %s input.yuv width height output.266 [name=value:name=value]\n", argv[0]);
    return 2;
  }
  FILE* input = fopen(argv[1], "rb");
  FILE* output = input ? fopen(argv[4], "wb") : NULL;
  if (!output) {
    perror(input ? argv[4] : argv[1]);
    return 1;
  }

  QuintetEncoder* encoder = quintet_encoder_create(QUINTET_FORMAT_H266);
  if (!encoder) return 1;
  quintet_encoder_set_log(encoder, print_message, NULL);
  QuintetStatus status = argc == 6 ? quintet_encoder_set_options(encoder, argv[5]) : QUINTET_OK;
  if (status >= 0) status = encode(encoder, atoi(argv[2]), atoi(argv[3]), input, output);
  quintet_encoder_destroy(encoder);

  if (ferror(input) || ferror(output) || fclose(output) != 0) {
    perror("reading or writing failed");
    return 1;
  }
  fclose(input);
  return status < 0;
}
