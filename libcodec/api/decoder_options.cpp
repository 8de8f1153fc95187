#include "api/decoder_options.h"

#include <climits>

#include "api/shared_options.h"

namespace quintet {

OptionTable decoder_options(DecoderSettings& settings) {
  OptionTable table;
  table.integer("threads", settings.threads, 0, 1024, "Worker threads; 0 is one for each processor.");
  table.integer("pictures-in-flight", settings.pictures_in_flight, 0, 64,
                "The most pictures that are decoded at once; 0 chooses by the threads.");
  add_cpu_option(table, settings.cpu);
  table.flag("low-delay", settings.low_delay, "Give each picture as soon as the stream allows, without working ahead.");
  table.choice("skip", settings.skip, "none|nonref|bidir|nonintra|nonkey|all",
               "Leave out these pictures, and those that are predicted from them.");
  table.flag("check-hash", settings.check_hash, "Compare pictures with their hash SEI messages.");
  table.flag("strict", settings.strict, "Report damaged pictures as errors, instead of concealing the damage.");
  table.integer("max-pixels", settings.max_pixels, 1, INT_MAX, "The largest picture, in luma samples.");
  table.integer("max-memory", settings.max_memory, 1, INT_MAX, "The most memory for pictures, in MiB.");
  table.integer("max-slices", settings.max_slices, 1, kMaxSlicesPerPicture, "The most slices in a picture.");
  table.flag("export-motion", settings.export_motion, "Give the motion vectors with each picture.");
  table.flag("export-qp", settings.export_qp, "Give the QPs of the blocks with each picture.");
  table.flag("tool-stats", settings.tool_stats, "Count the blocks that use each coding tool.");
  add_shuffle_option(table, settings.shuffle_seed);
  return table;
}

}  // namespace quintet
