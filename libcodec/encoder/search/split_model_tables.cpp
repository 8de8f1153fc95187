#include "encoder/search/split_model.h"
namespace quintet {
const SplitNetwork kIntraSplitNetwork{};
const SplitNetwork kInterSplitNetwork{};
}  // namespace quintet
