// Where scenes begin, and how long a mini-GOP the motion allows.
#pragma once

#include <span>

namespace quintet {

// The longest run of unlike pictures that still counts as a flash.
inline constexpr int kMaxFlashLength = 3;

// How a picture differs from those before it.
struct Change {
  float novelty = 0;  // The share of its detail that the picture before does not explain.
  int echo = 0;       // With a high novelty: the distance to an earlier picture that does explain it, if there is one.
};

// The novelty above which a picture may begin a scene, for the option `scenecut`. Cuts are found also where they get no
// key pictures, since nothing is gained by predicting or filtering across them.
float cut_threshold(int scenecut);

// `changes` is that of the picture before, that of the picture in question, and those of as many after it as are known.
bool begins_scene(std::span<const Change> changes, float threshold);

// How many of the pictures with these changes go into the next mini-GOP.
int mini_gop_length(std::span<const Change> changes);

}  // namespace quintet
