// Quintet, an H.266/VVC encoder and decoder: the whole public API.
#ifndef QUINTET_QUINTET_H
#define QUINTET_QUINTET_H

#include "quintet/common.h"
#include "quintet/decoder.h"
#include "quintet/encoder.h"

#endif  // QUINTET_QUINTET_H
