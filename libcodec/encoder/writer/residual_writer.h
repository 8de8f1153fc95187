// The two residual syntaxes (clauses 7.3.11.11 and 7.3.11.12), for the three sinks. Blocks must have a level.
#pragma once

#include "encoder/writer/scanned_levels.h"

namespace quintet {

struct LevelCoding {
  Size block;
  bool chroma = false;
  bool dependent_quantisation = false;
  bool sign_hiding = false;
};

// residual_coding
template <class Sink>
void write_levels(Sink& sink, const LevelKernels& kernels, const ScannedLevels& levels, const LevelCoding& coding);

// residual_ts_coding
template <class Sink>
void write_transform_skip_levels(Sink& sink, const ScannedLevels& levels, bool bdpcm);

}  // namespace quintet
