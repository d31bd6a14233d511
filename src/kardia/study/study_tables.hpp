// From the stored results to everything that describes the whole study: the tail of `run` and `merge`.
#pragma once
#include <functional>
#include "kardia/store/result_folder.hpp"

namespace kardia {

using TakeResult = std::function<void(const StoredPart&)>;

// `give_results` hands over the subjects in their order. Any that it leaves out are listed as missing.
// Returns whether all is sound.
bool write_study(ResultFolder& folder, const std::function<void(const TakeResult&)>& give_results);

}  // namespace kardia
