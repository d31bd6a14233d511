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

SubjectRows read_subject_table(const Protocol& protocol, Strings& warnings);

}  // namespace kardia
