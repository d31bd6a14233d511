// Reads each subject's factors and covariates.
#pragma once
#include <map>

#include "kardia/protocol/protocol.hpp"

namespace kardia {

struct SubjectRow {
  Strings levels;
  std::vector<double> covariates;
  std::size_t position = 0;  // in the table
};

using SubjectRows = std::map<std::string, SubjectRow>;

// `ids` are those of the files, by which the column of ids can be known.
SubjectRows read_subject_table(const Protocol& protocol, const Strings& ids, Strings& warnings);

}  // namespace kardia
