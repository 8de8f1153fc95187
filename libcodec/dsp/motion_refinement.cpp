#include "dsp/motion_refinement.h"

#include <cstdlib>

namespace quintet {
namespace {

template <class Pixel>
void bilinear(DmvrBlock& target, View<const Pixel> source, Size size, Point phase, int bit_depth) {
  const auto between = [](int a, int b, int sixteenths) { return ((16 - sixteenths) * a + sixteenths * b + 8) >> 4; };
  const View<const Pixel> corner = source.offset(-kDmvrRange, -kDmvrRange);
  const int shift = 10 - bit_depth;
  const auto across = [&](int x, int y) {
    return between(corner.at(x, y) << shift, corner.at(x + 1, y) << shift, phase.x);
  };
  for (int y = 0; y < size.height + 2 * kDmvrRange; ++y) {
    for (int x = 0; x < size.width + 2 * kDmvrRange; ++x) {
      target.rows[y][x] = static_cast<int16_t>(between(across(x, y), across(x, y + 1), phase.y));
    }
  }
}

int mirrored_cost(const DmvrBlock& a, const DmvrBlock& b, Size size, Point offset) {
  int sum = 0;
  for (int y = kDmvrRange; y < kDmvrRange + size.height; y += 2) {
    for (int x = kDmvrRange; x < kDmvrRange + size.width; ++x) {
      sum += std::abs(a.rows[y + offset.y][x + offset.x] - b.rows[y - offset.y][x - offset.x]);
    }
  }
  return sum;
}

int centre_cost(const DmvrBlock& a, const DmvrBlock& b, Size size) {
  return mirrored_cost(a, b, size, {});
}

void all_costs(const DmvrBlock& a, const DmvrBlock& b, Size size, DmvrCosts& costs) {
  for (int i = 0; i < kDmvrSide * kDmvrSide; ++i) {
    costs[i] = mirrored_cost(a, b, size, {i % kDmvrSide - kDmvrRange, i / kDmvrSide - kDmvrRange});
  }
}

// What the two lists say about one sample.
struct FlowSample {
  Point mean_gradient;
  Point gradient_difference;
  int difference = 0;
};

using FlowSamples = std::array<std::array<FlowSample, 16>, 16>;

template <class Pixel>
Point gradient(const FlowInput<Pixel>& input, Size size, Point p, int bit_depth) {
  const auto coarse = [&](int x, int y) {
    const bool inside = Rect{0, 0, size.width, size.height}.contains({x, y});
    return (inside ? input.block.at(x, y) : to_intermediate(input.nearest.at(x, y), bit_depth)) >> 6;
  };
  return {coarse(p.x + 1, p.y) - coarse(p.x - 1, p.y), coarse(p.x, p.y + 1) - coarse(p.x, p.y - 1)};
}

// The flow of the 4x4 unit at `corner`, from the 6x6 samples around it.
Point unit_flow(const FlowSamples& samples, Size size, Point corner) {
  Point magnitude;
  Point drift;
  int coupling = 0;
  for (int y = corner.y - 1; y <= corner.y + 4; ++y) {
    for (int x = corner.x - 1; x <= corner.x + 4; ++x) {
      const FlowSample& sample = samples[clip3(0, size.height - 1, y)][clip3(0, size.width - 1, x)];
      const Point slope = sample.mean_gradient;
      magnitude.x += std::abs(slope.x);
      magnitude.y += std::abs(slope.y);
      drift.x += sign(slope.x) * sample.difference;
      drift.y += sign(slope.y) * sample.difference;
      coupling += sign(slope.y) * slope.x;
    }
  }
  const int x = clip3(-15, 15, (4 * drift.x) >> floor_log2(magnitude.x));
  return {x, clip3(-15, 15, (4 * drift.y - ((x * coupling) >> 1)) >> floor_log2(magnitude.y))};
}

template <class Pixel>
void optical_flow(View<Pixel> target, const std::array<FlowInput<Pixel>, 2>& lists, Size size, int bit_depth) {
  FlowSamples samples;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const Point a = gradient(lists[0], size, {x, y}, bit_depth);
      const Point b = gradient(lists[1], size, {x, y}, bit_depth);
      samples[y][x] = {{(a.x + b.x) >> 1, (a.y + b.y) >> 1},
                       {a.x - b.x, a.y - b.y},
                       (lists[1].block.at(x, y) >> 4) - (lists[0].block.at(x, y) >> 4)};
    }
  }
  for (int unit = 0; unit < size.area() / 16; ++unit) {
    const Point corner{unit * 4 % size.width, unit * 4 / size.width * 4};
    const Point flow = unit_flow(samples, size, corner);
    for (int y = corner.y; y < corner.y + 4; ++y) {
      for (int x = corner.x; x < corner.x + 4; ++x) {
        const Point slope = samples[y][x].gradient_difference;
        const int sum = lists[0].block.at(x, y) + lists[1].block.at(x, y) + flow.x * slope.x + flow.y * slope.y;
        target.at(x, y) = to_sample<Pixel>(sum, 1, bit_depth);
      }
    }
  }
}

}  // namespace

template <class Pixel>
RefinementKernels<Pixel> RefinementKernels<Pixel>::for_level(CpuLevel level) {
  RefinementKernels kernels{quintet::bilinear<Pixel>, quintet::centre_cost, quintet::all_costs,
                            quintet::optical_flow<Pixel>};
  install_vector_kernels(kernels, level);
  return kernels;
}

template struct RefinementKernels<uint8_t>;
template struct RefinementKernels<uint16_t>;

}  // namespace quintet
