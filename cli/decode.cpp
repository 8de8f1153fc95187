#include <iomanip>
#include <memory>
#include <sstream>
#include <stdexcept>

#include "access_unit_reader.h"
#include "commands.h"
#include "console.h"
#include "interruption.h"
#include "y4m.h"

namespace quintet::cli {
namespace {

class Decoding {
 public:
  explicit Decoding(const Request& request)
      : request_(request),
        console_(request),
        decoder_(quintet_decoder_create(request.format), quintet_decoder_destroy),
        output_(request.output),
        writer_(output_) {
    if (!decoder_) throw std::bad_alloc();
    quintet_decoder_set_log(decoder_.get(), Console::log, &console_);
    for (const auto& [name, value] : request.options) {
      checked(quintet_decoder_set_option(decoder_.get(), name.c_str(), value.c_str()));
    }
    checked(quintet_decoder_open(decoder_.get()));
    strict_ = is_on("strict");
    if (is_on("export-motion") || is_on("export-qp")) console_.warn("Y4M has no place for motion vectors and QPs");
  }

  void run(InputFile& input) {
    AccessUnitReader reader(input);
    for (std::span<const uint8_t> unit; wants_more() && !(unit = reader.next()).empty() && !interrupted();) {
      const QuintetData data{sizeof(data), unit.data(), unit.size(), QUINTET_NO_TIME, 0, 0};
      checked(quintet_decoder_send(decoder_.get(), &data));
      ++sent_;
      write_pictures(input);
    }
    checked(quintet_decoder_send(decoder_.get(), nullptr));
    write_pictures(input);
    output_.close();
    print_summary();
    if (!first_damage_.empty()) throw BadInput(first_damage_);
    if (written_ == 0) throw BadInput(input.name() + " holds no H.266 pictures; it must be a raw byte stream");
  }

 private:
  // The decoder goes on after damage, so that is reported when all else has been written.
  QuintetStatus checked(QuintetStatus status) {
    if (status < 0 && status != QUINTET_ERROR_STREAM) throw std::runtime_error(quintet_decoder_error(decoder_.get()));
    if (status < 0 && first_damage_.empty()) first_damage_ = quintet_decoder_error(decoder_.get());
    return status;
  }

  bool is_on(const char* name) {
    const char* value = nullptr;
    checked(quintet_decoder_get_option(decoder_.get(), name, &value));
    return value[0] == '1';
  }

  bool wants_more() const { return written_ < request_.max_pictures && (!strict_ || first_damage_.empty()); }

  void write_pictures(const InputFile& input) {
    while (written_ < request_.max_pictures) {
      const QuintetPicture* picture = nullptr;
      const QuintetStatus status = checked(quintet_decoder_receive(decoder_.get(), &picture));
      if (status == QUINTET_AGAIN || status == QUINTET_END) return;
      if (status != QUINTET_OK) continue;
      const std::unique_ptr<const QuintetPicture, void (*)(const QuintetPicture*)> held(picture,
                                                                                        quintet_picture_release);
      write(*picture);
      console_.show_progress(written_, sent_, input.share_read());
    }
  }

  void write(const QuintetPicture& picture) {
    if ((picture.flags & QUINTET_PICTURE_CORRUPT) != 0 && first_damage_.empty()) {
      first_damage_ = "picture " + std::to_string(written_) + " is damaged";
    }
    if (written_ == 0 && picture.format.chroma == QUINTET_CHROMA_444 && picture.colour.matrix == 0) {
      console_.warn("the stream is RGB, which Y4M cannot say; the planes are G, B and R");
    }
    writer_.write(picture);
    output_.flush();
    ++written_;
  }

  void print_summary() {
    const char* tool = nullptr;
    uint64_t blocks = 0;
    for (size_t i = 0;
         is_on("tool-stats") && quintet_decoder_tool_count(decoder_.get(), i, &tool, &blocks) == QUINTET_OK; ++i) {
      console_.print(std::string(tool) + ": " + std::to_string(blocks) + " blocks");
    }
    std::ostringstream line;
    line << written_ << " pictures, " << std::fixed << std::setprecision(2) << console_.seconds() << " s";
    console_.print(line.str());
  }

  const Request& request_;
  Console console_;
  std::unique_ptr<QuintetDecoder, void (*)(QuintetDecoder*)> decoder_;
  OutputFile output_;
  Y4mWriter writer_;
  bool strict_ = false;
  std::string first_damage_;
  int64_t sent_ = 0;
  int64_t written_ = 0;
};

}  // namespace

void decode(const Request& request) {
  Decoding decoding(request);
  InputFile input(request.input);
  decoding.run(input);
}

}  // namespace quintet::cli
