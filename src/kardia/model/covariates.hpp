// Numbers that describe subjects, such as their age.
#pragma once
#include <map>

#include "kardia/text/text.hpp"

namespace kardia {

struct Covariates {
  Strings names;
  std::map<std::string, std::vector<double>> by_subject;  // one for each name, NaN if it is missing
};

}  // namespace kardia
