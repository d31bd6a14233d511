// The stored results of a study, a few subjects at a time.
#pragma once
#include <functional>

#include "kardia/store/result_folder.hpp"

namespace kardia {

bool has_its_tables(const SubjectResult& result, const Manifest& manifest);
std::size_t results_in_flight(const Protocol& protocol);

enum class Printing { none, csv };

// Gives `consume` the subjects that are `current`, in order. Throws if a result is missing or damaged.
void for_each_result(const ResultFolder& folder, const std::vector<bool>& current, Printing printing,
                     const std::function<void(const StoredPart&)>& consume);

}  // namespace kardia
