// Decodes an H.266 byte stream to raw planar video:
//   decode input.266 output.yuv
#include <quintet/quintet.h>
#include <stdio.h>
#include <stdlib.h>

static void print_message(void* context, QuintetLogLevel level, const char* message) {
  (void)context;
  if (level <= QUINTET_LOG_INFO) fprintf(stderr, "%s\n", message);
}

static void write_picture(const QuintetPicture* picture, FILE* output) {
  const QuintetPictureFormat* format = &picture->format;
  const int planes = format->chroma == QUINTET_CHROMA_400 ? 1 : 3;
  for (int plane = 0; plane < planes; ++plane) {
    const int shift_x = plane > 0 && format->chroma != QUINTET_CHROMA_444;
    const int shift_y = plane > 0 && format->chroma == QUINTET_CHROMA_420;
    for (int y = 0; y < format->height >> shift_y; ++y) {
      const uint8_t* row = (const uint8_t*)picture->planes[plane] + y * picture->strides[plane];
      fwrite(row, format->bit_depth > 8 ? 2 : 1, format->width >> shift_x, output);
    }
  }
}

// Returns the number of errors. The decoder goes on after a fault in the stream, and so does this program.
static int decode(QuintetDecoder* decoder, const uint8_t* stream, size_t size, FILE* output) {
  // A player would send one access unit at a time, with its timestamp; any number of whole ones will do.
  const QuintetData data = {.struct_size = sizeof(data), .data = stream, .size = size, .pts = QUINTET_NO_TIME};
  int errors = quintet_decoder_send(decoder, &data) < 0;
  errors += quintet_decoder_send(decoder, NULL) < 0;

  const QuintetPicture* picture;
  QuintetStatus status;
  while ((status = quintet_decoder_receive(decoder, &picture)) != QUINTET_END) {
    if (status == QUINTET_OK) {
      errors += (picture->flags & QUINTET_PICTURE_CORRUPT) != 0;
      write_picture(picture, output);
      quintet_picture_release(picture);
    } else {
      ++errors;
      if (status != QUINTET_ERROR_STREAM) break;
    }
  }
  return errors;
}

// Returns null on failure.
static uint8_t* read_file(const char* path, size_t* size) {
  FILE* file = fopen(path, "rb");
  if (!file) return NULL;
  const long length = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
  uint8_t* bytes = length >= 0 ? malloc(length + 1) : NULL;
  rewind(file);
  if (bytes) *size = fread(bytes, 1, length, file);
  fclose(file);
  return bytes;
}

int main(int argc, char** argv) {
  if (argc != 3) {
    fprintf(stderr, "usage: %s input.266 output.yuv\n", argv[0]);
    return 2;
  }
  size_t size = 0;
  uint8_t* stream = read_file(argv[1], &size);
  FILE* output = stream ? fopen(argv[2], "wb") : NULL;
  if (!output) {
    perror(stream ? argv[2] : argv[1]);
    return 1;
  }

  QuintetDecoder* decoder = quintet_decoder_create(QUINTET_FORMAT_H266);
  if (!decoder) return 1;
  quintet_decoder_set_log(decoder, print_message, NULL);
  const int failed = quintet_decoder_open(decoder) < 0 || decode(decoder, stream, size, output) > 0;
  quintet_decoder_destroy(decoder);
  free(stream);

  if (ferror(output) || fclose(output) != 0) {
    perror(argv[2]);
    return 1;
  }
  return failed;
}
