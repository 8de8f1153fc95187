// The ALF decision of a picture: which filters to send, which to reuse, and which CTU takes which.
#pragma once

#include <memory>
#include <span>

#include "encoder/filter_search/alf_statistics.h"
#include "encoder/filter_search/filter_selection.h"

namespace quintet {

// Sets every Ctu::alf and the ALF fields of the slices, and returns the new APS or null. See FilterSearch::decide().
// The reusable APSs must not clip.
std::shared_ptr<const AlfAps> choose_alf(CodedPicture& picture, std::span<const AlfStatistics> ctus,
                                         const FilterSearchTask& task, ApsTable reusable, int new_aps_id);

// Leaves the picture without ALF.
void switch_alf_off(CodedPicture& picture);

}  // namespace quintet
