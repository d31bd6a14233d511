#include "kardia/input/foreign.hpp"

#include <array>

#include "kardia/containers/encoding.hpp"
#include "kardia/text/error.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

struct Signature {
  std::string_view start, meaning;
};

constexpr std::array signatures{
    Signature{"\xD0\xCF\x11\xE0",
              "an old or an encrypted Excel file; save it as .xlsx without a password, or as CSV"},
    Signature{"%PDF-", "a PDF document; export the beat-to-beat data as text"},
    Signature{"SQLite format 3", "an SQLite database; export the beat-to-beat data as text"},
    Signature{"\x89HDF\r\n", "an HDF5 file; export the beat-to-beat data as text"},
    Signature{"\x93NUMPY", "a NumPy array; save it with numpy.savetxt"},
    Signature{"$FL2", "an SPSS file; save it as CSV"},
    Signature{"ANN  1.0", "a file of ISHNE annotations; export the beats as text, or give the ECG file"},
    Signature{"{\\rtf", "rich text; save it as plain text"}};

bool is_json(std::string_view start) {
  const std::string_view rest = trim(start.substr(std::min<std::size_t>(1, start.size())));
  if (rest.empty() || !(start.front() == '{' || start.front() == '[')) return false;
  const bool is_list_of_numbers = is_digit(rest.front()) && rest.find(',') < rest.find_first_of(":]") &&
                                  start.find("\n[") == std::string_view::npos;
  return rest.front() == '"' || rest.front() == '{' ||
         (start.front() == '[' && (rest.front() == '[' || is_list_of_numbers));
}

// A Unix time, and then a sampling rate, above the samples.
bool is_empatica_signal(const std::string& start) {
  const Strings lines = split(start, '\n');
  const auto first_number = [&](std::size_t line) {
    return parse_number(trim(split(lines[line], ',').front())).value_or(0);
  };
  return lines.size() > 2 && unix_divisor(first_number(0)) == 1 &&
         lines[0].find("IBI") == std::string::npos && first_number(1) >= 1 && first_number(1) <= 64;
}

}  // namespace

void refuse_foreign_file(std::string_view bytes) {
  for (const auto& [start, meaning] : signatures)
    if (bytes.starts_with(start)) fail("it is {}", meaning);
  const std::string start = lower(text_start(bytes, 256));
  if (is_json(start) && looks_like_text(bytes)) fail("it is JSON, not a table; export the data as CSV");
  if (start.starts_with("<!doctype html") || start.starts_with("<html"))
    fail("it is a web page (HTML), not a table; download the file itself");
  if (start.starts_with("<?xml") || start.starts_with("<healthdata") || start.starts_with("<gpx"))
    fail("it is XML, not a table; export the data as CSV");
  if (start.starts_with("version https://git-lfs"))
    fail("it is a pointer of Git LFS; fetch the file itself with \"git lfs pull\"");
  if (start.starts_with("hrv analysis results") ||
      (start.find("kubios") != std::string::npos && start.find("results") != std::string::npos))
    fail("it is a report by Kubios, with its results; give the file of intervals that Kubios analysed");
  if (start.starts_with('1') && start.find_first_not_of("0123456789") == 10 &&
      is_empatica_signal(text_start(bytes, 256)))
    fail(
        "it is a signal that Empatica samples at a fixed rate, such as heart rate alone; the beats are in "
        "IBI.csv");
}

}  // namespace kardia
