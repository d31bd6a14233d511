// The report's page, assembled at build time from report/ and from Vega.
#pragma once
#include <string_view>

namespace kardia {

std::string_view report_page();

}  // namespace kardia
