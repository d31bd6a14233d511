// One fuzz target for each parser. A target may refuse its input, and must do nothing worse.
#pragma once
#include <string>

namespace kardia::fuzz {

void run_target(const std::string& name, const std::string& bytes);

}  // namespace kardia::fuzz
