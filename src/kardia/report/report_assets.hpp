// The pages without their data, assembled at build time from web/, review_web/ and Vega.
#pragma once
#include <string_view>

namespace kardia {

std::string_view report_page();
std::string_view review_frame();

}  // namespace kardia
