// Decodes streams through the C API alone, checking their hash SEI messages and the MD5 of all output pictures.
#include <md5.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "../support/shared_folder.h"
#include "quintet/decoder.h"

namespace {

constexpr const char* kUsage =
    "usage: conformance [--options NAME=VALUE:...] [--names FILE] [--every-tool] [NAME...]\n"
    "         checks the streams of $QUINTET_SHARED/conformance/md5.txt whose names start with a NAME, or all;\n"
    "         with --every-tool, also that each tool of H.266 which the decoder counts has been used\n"
    "       conformance [--options NAME=VALUE:...] [--yuv FILE] [--no-digest] --stream FILE\n"
    "         prints the digest of one Annex B stream\n";
constexpr int kSkipped = 77;  // As Meson reads it.

struct Request {
  std::string options = "threads=1";
  std::vector<std::string> names;
  std::string stream;
  std::string yuv;
  bool digest = true;
  bool every_tool = false;
};

using ToolCounts = std::map<std::string, uint64_t>;

std::ifstream open_input(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  return file;
}

class PictureSink {
 public:
  explicit PictureSink(const Request& request) : digest_(request.digest) {
    MD5Init(&md5_);
    if (request.yuv.empty()) return;
    yuv_.exceptions(std::ios::failbit | std::ios::badbit);
    yuv_.open(request.yuv, std::ios::binary);
  }

  void add(const QuintetPicture& picture) {
    const QuintetPictureFormat& format = picture.format;
    for (int plane = 0; plane < (format.chroma == QUINTET_CHROMA_400 ? 1 : 3); ++plane) {
      const bool narrow = plane > 0 && format.chroma != QUINTET_CHROMA_444;
      const bool low = plane > 0 && format.chroma == QUINTET_CHROMA_420;
      const int bytes = (narrow ? (format.width + 1) / 2 : format.width) * (format.bit_depth > 8 ? 2 : 1);
      for (int y = 0; y < (low ? (format.height + 1) / 2 : format.height); ++y) {
        const uint8_t* row = static_cast<const uint8_t*>(picture.planes[plane]) + y * picture.strides[plane];
        if (digest_) MD5Update(&md5_, row, bytes);
        if (yuv_.is_open()) yuv_.write(reinterpret_cast<const char*>(row), bytes);
      }
    }
  }

  std::string finish() {
    std::array<char, MD5_DIGEST_STRING_LENGTH> text{};
    return digest_ ? MD5End(&md5_, text.data()) : "";
  }

 private:
  bool digest_;
  MD5_CTX md5_{};
  std::ofstream yuv_;
};

void add_tool_counts(QuintetDecoder* decoder, ToolCounts& tools) {
  const char* name = nullptr;
  uint64_t count = 0;
  for (size_t i = 0; quintet_decoder_tool_count(decoder, i, &name, &count) == QUINTET_OK; ++i) tools[name] += count;
}

bool uses_every_tool(ToolCounts tools) {
  // No conforming stream has these.
  tools.erase("ibc_corrected");
  tools.erase("planar_motion");
  bool all = !tools.empty();
  for (const auto& [name, count] : tools) {
    if (count == 0) std::cout << "no stream uses " << name << '\n';
    all = all && count > 0;
  }
  return all;
}

// Throws at the first error, which for a wrong hash names the picture and the plane.
std::string decode(const std::filesystem::path& path, const Request& request, ToolCounts& tools) {
  std::ifstream file = open_input(path);
  const std::string bytes(std::istreambuf_iterator<char>(file), {});
  const std::unique_ptr<QuintetDecoder, decltype(&quintet_decoder_destroy)> owner(
      quintet_decoder_create(QUINTET_FORMAT_H266), quintet_decoder_destroy);
  QuintetDecoder* const decoder = owner.get();
  const auto check = [decoder](QuintetStatus status) {
    if (status < 0) throw std::runtime_error(quintet_decoder_error(decoder));
    return status;
  };
  check(quintet_decoder_set_options(decoder, ("check-hash=1:strict=1:" + request.options).c_str()));
  check(quintet_decoder_open(decoder));

  PictureSink sink(request);
  const auto receive_all = [&] {
    const QuintetPicture* picture = nullptr;
    while (check(quintet_decoder_receive(decoder, &picture)) == QUINTET_OK) {
      sink.add(*picture);
      quintet_picture_release(picture);
    }
  };
  const QuintetData data{sizeof(data), reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size(), 0, 0, 0};
  check(quintet_decoder_send(decoder, &data));
  receive_all();
  check(quintet_decoder_send(decoder, nullptr));
  receive_all();
  if (request.every_tool) add_tool_counts(decoder, tools);
  return sink.finish();
}

bool passes(const std::filesystem::path& path, const std::string& expected, const Request& request, ToolCounts& tools) {
  try {
    if (decode(path, request, tools) == expected) return true;
    std::cout << path.filename().string() << ": wrong digest" << std::endl;
  } catch (const std::runtime_error& error) {
    std::cout << path.filename().string() << ": " << error.what() << std::endl;
  }
  return false;
}

int check_suite(const Request& request) {
  const auto folder = quintet::shared_path("conformance");
  if (!folder) {
    std::cout << quintet::kNoSharedFolder << '\n';
    return kSkipped;
  }
  std::ifstream list = open_input(*folder / "md5.txt");
  std::vector<std::string> unmatched = request.names;
  ToolCounts tools;
  int passed = 0;
  int failed = 0;
  for (std::string digest, name; list >> digest >> name;) {
    const auto matches = [&name](const std::string& start) { return name.starts_with(start); };
    if (!request.names.empty() && std::none_of(request.names.begin(), request.names.end(), matches)) continue;
    std::erase_if(unmatched, matches);
    ++(passes(*folder / name, digest, request, tools) ? passed : failed);
  }
  for (const std::string& name : unmatched) std::cout << name << ": no such stream\n";
  std::cout << passed << " passed, " << failed << " failed\n";
  const bool covered = unmatched.empty() && (!request.every_tool || uses_every_tool(tools));
  return passed > 0 && failed == 0 && covered ? 0 : 1;
}

// The first word of each line that is not a comment.
void read_names(const std::string& path, std::vector<std::string>& names) {
  std::ifstream file = open_input(path);
  for (std::string line; std::getline(file, line);) {
    if (!line.empty() && line.front() != '#') names.push_back(line.substr(0, line.find(' ')));
  }
}

Request parse_arguments(const std::vector<std::string>& arguments) {
  Request request;
  for (auto next = arguments.begin(); next != arguments.end();) {
    const std::string& word = *next++;
    const auto value = [&] { return next != arguments.end() ? *next++ : throw std::runtime_error(kUsage); };
    if (word == "--options") {
      request.options += ":" + value();
    } else if (word == "--names") {
      read_names(value(), request.names);
    } else if (word == "--every-tool") {
      request.every_tool = true;
      request.options += ":tool-stats=1";
    } else if (word == "--stream") {
      request.stream = value();
    } else if (word == "--yuv") {
      request.yuv = value();
    } else if (word == "--no-digest") {
      request.digest = false;
    } else if (word.starts_with("-")) {
      throw std::runtime_error(kUsage);
    } else {
      request.names.push_back(word);
    }
  }
  return request;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const Request request = parse_arguments({argv + 1, argv + argc});
    if (request.stream.empty()) return check_suite(request);
    ToolCounts tools;
    std::cout << decode(request.stream, request, tools) << '\n';
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
