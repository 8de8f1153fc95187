#include <array>
#include <cmath>
#include <memory>
#include <stdexcept>

#include "commands.h"
#include "progress_line.h"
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

void print_closing_line(const Totals& totals, const QuintetPictureFormat& format, bool with_psnr, double seconds) {
  std::fprintf(stderr, "%lld pictures, %llu bytes, %.2f s", static_cast<long long>(totals.pictures),
               static_cast<unsigned long long>(totals.bytes), seconds);
  if (with_psnr && totals.pictures > 0) {
    const double peak = (1 << format.bit_depth) - 1;
    std::array<double, 3> psnr{};
    std::fputs(", PSNR", stderr);
    for (int plane = 0; plane < plane_count(format); ++plane) {
      const PlaneSize size = plane_size(format, plane);
      const auto samples = static_cast<double>(size.width * size.height * totals.pictures);
      psnr[plane] = 10 * std::log10(peak * peak * samples / totals.squared_error[plane]);
      std::fprintf(stderr, " %c %.4f", "YUV"[plane], psnr[plane]);
    }
    if (plane_count(format) == 3) std::fprintf(stderr, " 6:1:1 %.4f", (6 * psnr[0] + psnr[1] + psnr[2]) / 8);
  }
  std::fputs("\n", stderr);
}

}  // namespace

void encode(Request request) {
  const std::unique_ptr<QuintetEncoder, void (*)(QuintetEncoder*)> owner(quintet_encoder_create(request.format),
                                                                         quintet_encoder_destroy);
  QuintetEncoder* const encoder = owner.get();
  if (encoder == nullptr) throw std::bad_alloc();
  const auto checked = [&](QuintetStatus status) {
    if (status < 0) throw std::runtime_error(quintet_encoder_error(encoder));
    return status;
  };
  quintet_encoder_set_log(encoder, print_log_line, &request);
  checked(quintet_encoder_set_option(encoder, "psnr", "1"));
  for (const auto& [name, value] : request.options)
    checked(quintet_encoder_set_option(encoder, name.c_str(), value.c_str()));

  File input(request.input, File::Access::Read);
  Y4mReader reader(input);
  const QuintetVideo video = reader.video();
  checked(quintet_encoder_open(encoder, &video));
  File output(request.output, File::Access::Write);
  const auto is_on = [&](const char* name) {
    const char* value = nullptr;
    checked(quintet_encoder_get_option(encoder, name, &value));
    return value[0] == '1';
  };
  if (const QuintetStreamInfo* info = quintet_encoder_stream_info(encoder); !is_on("repeat-headers")) {
    output.write(info->headers, info->headers_size);
  }

  ProgressLine progress(request.log_level >= QUINTET_LOG_INFO);
  Totals totals;
  int64_t sent = 0;
  const auto write_packets = [&] {
    for (const QuintetPacket* packet = nullptr; checked(quintet_encoder_receive(encoder, &packet)) == QUINTET_OK;) {
      const std::unique_ptr<const QuintetPacket, void (*)(const QuintetPacket*)> held(packet, quintet_packet_release);
      output.write(packet->data, packet->size);
      output.flush();
      totals.add(*packet);
      std::optional<double> share = input.share_read();
      const auto share_of = [](int64_t part, int64_t whole) {
        return static_cast<double>(part) / static_cast<double>(whole);
      };
      if (share) share = std::max(*share, share_of(sent, request.max_pictures)) * share_of(totals.pictures, sent);
      progress.show(totals.pictures, share);
    }
  };
  const auto drain = [&] {
    checked(quintet_encoder_send(encoder, nullptr));
    write_packets();
  };
  const auto next_source = [&]() -> std::optional<QuintetSource> {
    try {
      return sent < request.max_pictures ? reader.next() : std::nullopt;
    } catch (const std::runtime_error&) {
      drain();  // The pictures before the damage are still worth having.
      throw;
    }
  };
  while (const std::optional<QuintetSource> source = next_source()) {
    checked(quintet_encoder_send(encoder, &*source));
    ++sent;
    write_packets();
  }
  drain();
  output.flush();
  progress.erase();
  print_closing_line(totals, video.format, is_on("psnr"), progress.seconds());
}

}  // namespace quintet::cli
