// The video that an encoder is given.
#pragma once

#include <optional>

#include "base/frame.h"

namespace quintet {

inline constexpr int kMaxEncodedSide = 16384;

struct Ratio {
  int numerator = 0;
  int denominator = 1;

  double value() const { return static_cast<double>(numerator) / denominator; }
};

// Code points of ITU-T H.273.
struct Colour {
  int primaries = 2;
  int transfer = 2;
  int matrix = 2;
  bool full_range = false;
  std::optional<int> chroma_location;
};

// What holds for all pictures of a stream.
struct Video {
  FrameFormat format;
  Ratio frame_rate{25, 1};
  Ratio time_base{1, 25};
  std::optional<Ratio> sample_aspect;
  Colour colour;

  // The size that a decoder outputs: crops count in chroma samples.
  FrameFormat output_format() const;
  // The size that is coded: a multiple of 8.
  FrameFormat coded_format() const;
  bool is_rgb() const { return format.chroma == ChromaFormat::Yuv444 && colour.matrix == 0; }
};

// Throws Error if the encoder cannot take it.
void check_video(const Video& video);

}  // namespace quintet
