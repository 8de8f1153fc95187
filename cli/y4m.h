// YUV4MPEG2 streams.
#pragma once

#include <quintet/quintet.h>

#include <optional>
#include <string>
#include <vector>

#include "file.h"

namespace quintet::cli {

struct PlaneSize {
  size_t width = 0;
  size_t height = 0;
};

int plane_count(const QuintetPictureFormat& format);
PlaneSize plane_size(const QuintetPictureFormat& format, int plane);

class Y4mReader {
 public:
  // The range in `colour`, if there is one, overrules the file's.
  Y4mReader(InputFile& file, const QuintetColour& colour);

  // Refers to this reader.
  QuintetVideo video() const;
  bool is_interlaced() const { return interlaced_; }
  // The planes last until the next call. Empty at the end.
  std::optional<QuintetSource> next();

 private:
  std::string read_line();
  void read_header();
  void read_parameter(const std::string& word);
  void read_colour_space(const std::string& name);

  InputFile& file_;
  QuintetVideo video_{};
  QuintetColour colour_;
  bool interlaced_ = false;
  std::vector<uint8_t> samples_;
  int64_t count_ = 0;
};

class Y4mWriter {
 public:
  explicit Y4mWriter(OutputFile& file) : file_(file) {}

  // Fails if the format changes.
  void write(const QuintetPicture& picture);

 private:
  OutputFile& file_;
  std::string format_;
};

}  // namespace quintet::cli
