// Options that others leave without effect. They are legal, so they get a warning and no error.
#pragma once

#include "base/log.h"
#include "encoder/settings.h"

namespace quintet {

// The settings are resolved.
void warn_of_idle_options(const Settings& settings, const Log& log);

}  // namespace quintet
