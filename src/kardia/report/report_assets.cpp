#include "kardia/report/report_assets.hpp"

// The assembler takes in a large file far faster than the compiler would.
asm(".pushsection .rodata\n"
    ".globl kardia_report_page\n"
    "kardia_report_page: .incbin \"" KARDIA_REPORT_PAGE
    "\"\n"
    ".byte 0\n"
    ".globl kardia_review_frame\n"
    "kardia_review_frame: .incbin \"" KARDIA_REVIEW_FRAME
    "\"\n"
    ".byte 0\n"
    ".popsection");
extern "C" const char
    kardia_report_page[];  // NOLINT(modernize-avoid-c-arrays): its size is the assembler's to know
extern "C" const char kardia_review_frame[];  // NOLINT(modernize-avoid-c-arrays): likewise

namespace kardia {

std::string_view report_page() { return kardia_report_page; }
std::string_view review_frame() { return kardia_review_frame; }

}  // namespace kardia
