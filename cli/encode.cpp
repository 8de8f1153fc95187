#include <array>
#include <cmath>
#include <iomanip>
#include <memory>
#include <sstream>
#include <stdexcept>

#include "commands.h"
#include "console.h"
#include "interruption.h"
#include "y4m.h"

namespace quintet::cli {
namespace {

struct Totals {
  int64_t pictures = 0;
  uint64_t bytes = 0;
  std::array<double, 3> squared_error{};

  void add(const QuintetPacket& packet) {
    ++pictures;
    bytes += packet.size;
    for (size_t plane = 0; plane < 3; ++plane) squared_error[plane] += static_cast<double>(packet.squared_error[plane]);
  }
};

std::string closing_line(const Totals& totals, const QuintetPictureFormat& format, bool with_psnr, double seconds) {
  std::ostringstream line;
  line << totals.pictures << " pictures, " << totals.bytes << " bytes, " << std::fixed << std::setprecision(2)
       << seconds << " s";
  if (!with_psnr) return line.str();
  const double peak = (1 << format.bit_depth) - 1;
  std::array<double, 3> psnr{};
  line << ", PSNR" << std::setprecision(4);
  for (int plane = 0; plane < plane_count(format); ++plane) {
    const PlaneSize size = plane_size(format, plane);
    const auto samples = static_cast<double>(size.width * size.height * totals.pictures);
    psnr[plane] = 10 * std::log10(peak * peak * samples / totals.squared_error[plane]);
    line << ' ' << "YUV"[plane] << ' ' << psnr[plane];
  }
  if (plane_count(format) == 3) line << " 6:1:1 " << (6 * psnr[0] + psnr[1] + psnr[2]) / 8;
  return line.str();
}

class Encoding {
 public:
  explicit Encoding(const Request& request)
      : request_(request),
        console_(request),
        encoder_(quintet_encoder_create(request.format), quintet_encoder_destroy),
        output_(request.output) {
    if (!encoder_) throw std::bad_alloc();
    quintet_encoder_set_log(encoder_.get(), Console::log, &console_);
    checked(quintet_encoder_set_option(encoder_.get(), "psnr", "1"));
    for (const auto& [name, value] : request.options) {
      checked(quintet_encoder_set_option(encoder_.get(), name.c_str(), value.c_str()));
    }
  }

  void run(InputFile& input) {
    Y4mReader reader(input, request_.colour);
    const QuintetVideo video = reader.video();
    checked(quintet_encoder_open(encoder_.get(), &video));
    if (reader.is_interlaced()) {
      console_.warn(input.name() + " is interlaced; its frames are coded as progressive ones");
    }
    if (is_on("recon")) console_.warn("recon is for programs on the C API; `quintet decode` gives the same pictures");
    try {
      send_pictures(reader, input);
    } catch (const BadInput&) {
      finish(input, video.format);  // The pictures before the damage are still worth having.
      throw;
    }
    if (sent_ == 0) throw BadInput(input.name() + " holds no pictures");
    finish(input, video.format);
  }

 private:
  QuintetStatus checked(QuintetStatus status) const {
    if (status < 0) throw std::runtime_error(quintet_encoder_error(encoder_.get()));
    return status;
  }

  bool is_on(const char* name) const {
    const char* value = nullptr;
    checked(quintet_encoder_get_option(encoder_.get(), name, &value));
    return value[0] == '1';
  }

  // Also finds out whether the output can be had, before any time is spent.
  void begin_output() {
    const QuintetStreamInfo* info = quintet_encoder_stream_info(encoder_.get());
    if (!is_on("repeat-headers")) output_.write(info->headers, info->headers_size);
    output_.flush();
  }

  void send_pictures(Y4mReader& reader, const InputFile& input) {
    for (std::optional<QuintetSource> source; sent_ < request_.max_pictures && (source = reader.next());) {
      if (sent_ == 0) begin_output();
      const QuintetStatus status = quintet_encoder_send(encoder_.get(), &*source);
      if (status == QUINTET_ERROR_ARGUMENT) {
        throw BadInput("picture " + std::to_string(sent_) + " of " + input.name() + ": " +
                       quintet_encoder_error(encoder_.get()));
      }
      checked(status);
      ++sent_;
      write_packets(input);
    }
  }

  void write_packets(const InputFile& input) {
    const QuintetPacket* packet = nullptr;
    while (checked(quintet_encoder_receive(encoder_.get(), &packet)) == QUINTET_OK) {
      const std::unique_ptr<const QuintetPacket, void (*)(const QuintetPacket*)> held(packet, quintet_packet_release);
      output_.write(packet->data, packet->size);
      output_.flush();
      totals_.add(*packet);
      console_.show_progress(totals_.pictures, sent_, interrupted() ? 1 : input.share_read());
    }
  }

  void finish(const InputFile& input, const QuintetPictureFormat& format) {
    if (sent_ == 0) return;
    if (interrupted()) {
      console_.print("Interrupted: finishing " + std::to_string(sent_ - totals_.pictures) +
                     " pictures; interrupt again to drop them");
    }
    checked(quintet_encoder_send(encoder_.get(), nullptr));
    write_packets(input);
    output_.close();
    console_.print(closing_line(totals_, format, is_on("psnr"), console_.seconds()));
  }

  const Request& request_;
  Console console_;
  std::unique_ptr<QuintetEncoder, void (*)(QuintetEncoder*)> encoder_;
  OutputFile output_;
  Totals totals_;
  int64_t sent_ = 0;
};

}  // namespace

void encode(const Request& request) {
  Encoding encoding(request);
  InputFile input(request.input);
  encoding.run(input);
}

}  // namespace quintet::cli
