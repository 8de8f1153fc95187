#include <memory>
#include <stdexcept>

#include "access_unit_reader.h"
#include "commands.h"
#include "progress_line.h"
#include "y4m.h"

namespace quintet::cli {

void decode(Request request) {
  const std::unique_ptr<QuintetDecoder, void (*)(QuintetDecoder*)> owner(quintet_decoder_create(request.format),
                                                                         quintet_decoder_destroy);
  QuintetDecoder* const decoder = owner.get();
  if (decoder == nullptr) throw std::bad_alloc();
  // The decoder goes on after damage, so that is reported when all else has been written.
  std::string first_damage;
  const auto checked = [&](QuintetStatus status) {
    if (status < 0 && status != QUINTET_ERROR_STREAM) throw std::runtime_error(quintet_decoder_error(decoder));
    if (status < 0 && first_damage.empty()) first_damage = quintet_decoder_error(decoder);
    return status;
  };
  quintet_decoder_set_log(decoder, print_log_line, &request);
  for (const auto& [name, value] : request.options)
    checked(quintet_decoder_set_option(decoder, name.c_str(), value.c_str()));
  checked(quintet_decoder_open(decoder));

  File input(request.input, File::Access::Read);
  File output(request.output, File::Access::Write);
  AccessUnitReader reader(input);
  Y4mWriter writer(output);
  ProgressLine progress(request.log_level >= QUINTET_LOG_INFO);
  int64_t pictures = 0;
  const auto write_pictures = [&] {
    while (pictures < request.max_pictures) {
      const QuintetPicture* picture = nullptr;
      const QuintetStatus status = checked(quintet_decoder_receive(decoder, &picture));
      if (status == QUINTET_AGAIN || status == QUINTET_END) return;
      if (status != QUINTET_OK) continue;
      const std::unique_ptr<const QuintetPicture, void (*)(const QuintetPicture*)> held(picture,
                                                                                        quintet_picture_release);
      if ((picture->flags & QUINTET_PICTURE_CORRUPT) != 0 && first_damage.empty()) {
        first_damage = "picture " + std::to_string(pictures) + " is damaged";
      }
      writer.write(*picture);
      progress.show(++pictures, input.share_read());
    }
  };
  for (std::span<const uint8_t> unit; pictures < request.max_pictures && !(unit = reader.next()).empty();) {
    const QuintetData data{sizeof(data), unit.data(), unit.size(), QUINTET_NO_TIME, 0, 0};
    checked(quintet_decoder_send(decoder, &data));
    write_pictures();
  }
  checked(quintet_decoder_send(decoder, nullptr));
  write_pictures();
  output.flush();
  progress.erase();
  std::fprintf(stderr, "%lld pictures, %.2f s\n", static_cast<long long>(pictures), progress.seconds());
  if (!first_damage.empty()) throw std::runtime_error(first_damage);
  if (pictures == 0) throw std::runtime_error(input.name() + " holds no H.266 pictures; it must be a raw byte stream");
}

}  // namespace quintet::cli
