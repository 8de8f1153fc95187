#include "quintet/common.h"

const char* quintet_version() {
  return QUINTET_VERSION;
}

const char* quintet_status_text(QuintetStatus status) {
  switch (status) {
    case QUINTET_OK: return "success";
    case QUINTET_AGAIN: return "try again";
    case QUINTET_END: return "end of stream";
    case QUINTET_ERROR_ARGUMENT: return "invalid argument";
    case QUINTET_ERROR_STREAM: return "invalid stream";
    case QUINTET_ERROR_UNSUPPORTED: return "not supported";
    case QUINTET_ERROR_LIMIT: return "beyond a limit";
    case QUINTET_ERROR_ORDER: return "call not allowed in this state";
    case QUINTET_ERROR_SYSTEM: return "system error";
    case QUINTET_ERROR_MEMORY: return "out of memory";
    case QUINTET_ERROR_INTERNAL: return "internal error";
  }
  return "unknown status";
}
