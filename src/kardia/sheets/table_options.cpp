#include "kardia/sheets/table_options.hpp"

#include <fmt/core.h>

namespace kardia {

std::string TableOptions::decimal_advice() const {
  return section.empty() ? "write the numbers with a decimal point and no thousands separator"
                         : fmt::format(R"(set {}.decimal to "comma" or "point")", section);
}

}  // namespace kardia
