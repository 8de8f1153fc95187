// Tells text and graphics from camera pictures.
#pragma once

#include "base/frame.h"

namespace quintet {

// Whether much of the picture's detail is sharp marks on an even background.
bool looks_like_screen(const Frame& picture);

}  // namespace quintet
