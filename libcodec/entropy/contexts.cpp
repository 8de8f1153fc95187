#include "entropy/contexts.h"

#include "base/arithmetic.h"
#include "entropy/context_tables.h"

namespace quintet {

Context Context::initial(int init_value, int shift_index, int slice_qp) {
  const int slope = (init_value >> 3) - 4;
  const int offset = (init_value & 7) * 18 + 1;
  const int state = clip3(1, 127, ((slope * (clip3(0, 63, slice_qp) - 16)) >> 1) + offset);
  const int fast_shift = (shift_index >> 2) + 2;
  return {static_cast<uint16_t>(state << 3), static_cast<uint16_t>(state << 7), static_cast<uint8_t>(fast_shift),
          static_cast<uint8_t>(fast_shift + 3 + (shift_index & 3))};
}

Contexts initial_contexts(int init_type, int slice_qp) {
  Contexts contexts;
  for (int i = 0; i < ctx::kCount; ++i) {
    contexts[i] = Context::initial(kContextInits[i].value[init_type], kContextInits[i].shift_index, slice_qp);
  }
  return contexts;
}

}  // namespace quintet
