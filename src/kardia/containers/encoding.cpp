#include "kardia/containers/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <climits>
#include <cstdint>
#include <memory>

#include "kardia/system/process.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

using namespace std::string_view_literals;
constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  // Without a mark, UTF-16 shows in a zero beside nearly every character.
  const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 256);
  if (bytes.substr(0, 2 * pairs).find('\0') == std::string_view::npos) return nullptr;
  std::size_t little = 0;
  std::size_t big = 0;
  for (std::size_t i = 0; i < 2 * pairs; i += 2) {
    little += bytes[i] != 0 && bytes[i + 1] == 0 ? 1 : 0;
    big += bytes[i] == 0 && bytes[i + 1] != 0 ? 1 : 0;
  }
  if (10 * std::max(little, big) <= 9 * pairs) return nullptr;
  return little > big ? "UTF-16LE" : "UTF-16BE";
}

// iconv would load its tables to answer this, which costs more than reading a small file.
bool is_utf8(std::string_view bytes) {
  for (std::size_t i = 0; i < bytes.size();) {
    const auto lead = static_cast<unsigned char>(bytes[i++]);
    if (lead < 0x80) continue;
    const std::size_t more = lead >= 0xF0 ? 3 : (lead >= 0xE0 ? 2 : 1);
    if (lead < 0xC2 || lead > 0xF4 || bytes.size() - i < more) return false;
    std::uint32_t point = lead & (0x3FU >> more);
    for (const char c : bytes.substr(i, more)) {
      if ((c & 0xC0) != 0x80) return false;
      point = point << 6U | (c & 0x3FU);
    }
    if ((more > 1 && point < (more == 2 ? 0x800U : 0x10000U)) || point > 0x10FFFF || point >> 11U == 0x1B)
      return false;
    i += more;
  }
  return true;
}

void unify_line_ends(std::string& text) {
  std::size_t size = text.find('\r');
  if (size == std::string::npos) return;
  for (std::size_t i = size; i < text.size(); ++i) {
    const bool is_return = text[i] == '\r';
    // Python's csv module writes CR CR LF on Windows.
    if (is_return && (text[i + 1] == '\n' || text.compare(i + 1, 2, "\r\n") == 0)) continue;
    text[size++] = is_return ? '\n' : text[i];
  }
  text.resize(size);
}

}  // namespace

std::string convert_to_utf8(std::string_view bytes, const char* encoding) {
  // The child that reads a MAT file converts text too.
  const std::lock_guard lock(child_start_mutex());
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1)
    fail("this system cannot decode {}; save the file as UTF-8", encoding);
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  std::string chunk(std::min<std::size_t>(3 * bytes.size() + 4, 1U << 16U), '\0');
  char* in = const_cast<char*>(bytes.data());
  for (std::size_t left = bytes.size(); left > 0;) {
    char* out = chunk.data();
    std::size_t room = chunk.size();
    const bool stuck = iconv(opened, &in, &left, &out, &room) == SIZE_MAX && errno != E2BIG;
    text.append(chunk.data(), out);
    if (stuck)
      fail("line {}: the text is neither UTF-8 nor {}; save the file as UTF-8",
           std::count(text.begin(), text.end(), '\n') + 1, encoding);
    if (text.size() > limits::unpacked_bytes)
      fail("it decodes to more than the limit of {} MiB; split it",
           limits::unpacked_bytes / limits::mebibyte);
  }
  return text;
}

std::string as_utf8(std::string_view bytes) {
  if (is_utf8(bytes)) return std::string(bytes);
  // Five bytes mean nothing in Windows-1252; Latin-1 takes them all.
  return convert_to_utf8(bytes, bytes.find_first_of("\x81\x8D\x8F\x90\x9D") == std::string_view::npos
                                    ? "WINDOWS-1252"
                                    : "ISO-8859-1");
}

bool is_wide_text(std::string_view bytes) { return wide_encoding(bytes) != nullptr; }

bool is_legacy_text(std::string_view bytes) { return wide_encoding(bytes) == nullptr && !is_utf8(bytes); }

std::string text_start(std::string_view bytes, std::size_t size) {
  std::string start(bytes.substr(0, size));
  if (start.find('\0') != std::string::npos) std::erase(start, '\0');
  start.erase(0, start.find_first_not_of("\xEF\xBB\xBF\xFE\xFF \t\r\n"));
  return start;
}

bool looks_like_text(std::string_view bytes) {
  const std::string_view start = bytes.substr(0, 1024);
  unsigned char least = UCHAR_MAX;
  for (const unsigned char c : start) least = std::min(least, c);
  return least >= '\t' || wide_encoding(bytes) != nullptr;
}

std::string decode_text(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) bytes = convert_to_utf8(bytes, encoding);
  while (bytes.starts_with(utf8_mark)) bytes.erase(0, utf8_mark.size());
  if (!is_utf8(bytes)) bytes = as_utf8(bytes);
  if (bytes.ends_with('\x1a')) bytes.pop_back();  // the end-of-file mark of DOS
  unify_line_ends(bytes);
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    fail("line {}: a zero byte is no text; the file is damaged, so copy or export it again",
         std::count(bytes.data(), bytes.data() + zero, '\n') + 1);
  }
  return bytes;
}

}  // namespace kardia
