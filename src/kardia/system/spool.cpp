#include "kardia/system/spool.hpp"

#include <utility>

#include "kardia/system/temporary_file.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

[[noreturn]] void refuse() {
  fail("cannot use a temporary file: {}; set TMPDIR to a folder with room", system_reason());
}

template <class Sequence>
void append_sized(std::string& out, const Sequence& items) {
  const std::size_t size = items.size();
  out.append(reinterpret_cast<const char*>(&size), sizeof size);
  if constexpr (!std::is_same_v<Sequence, Strings>)
    out.append(reinterpret_cast<const char*>(items.data()), size * sizeof(items[0]));
}

}  // namespace

void Spool::write(const Record& record) {
  append_sized(buffer_, record.numbers);
  append_sized(buffer_, record.texts);
  for (const std::string& text : record.texts) append_sized(buffer_, text);
  if (buffer_.size() > 2 * limits::mebibyte) spill();
}

void Spool::spill() {
  // The name goes at once, so that nothing is left if the program is killed.
  if (!file_) file_.reset(std::fopen(ScratchFile().path().c_str(), "r+b"));
  if (!file_ || std::fwrite(buffer_.data(), 1, buffer_.size(), file_.get()) != buffer_.size() ||
      std::fflush(file_.get()) != 0)
    refuse();
  buffer_.clear();
}

bool Spool::take(void* bytes, std::size_t size) {
  if (size == 0) return true;
  const std::size_t got = file_ ? std::fread(bytes, 1, size, file_.get())
                                : buffer_.copy(static_cast<char*>(bytes), size, read_at_);
  if (file_ && std::ferror(file_.get()) != 0) refuse();
  read_at_ += got;
  return got == size;
}

std::optional<Spool::Record> Spool::read() {
  if (!std::exchange(is_reading_, true) && file_) {
    spill();
    std::rewind(file_.get());
  }
  const auto take_size = [&](auto& items) {
    std::size_t size = 0;
    const bool is_there = take(&size, sizeof size);
    items.resize(size);
    return is_there;
  };
  Record record;
  if (!take_size(record.numbers)) return std::nullopt;
  take(record.numbers.data(), record.numbers.size() * sizeof(double));
  take_size(record.texts);
  for (std::string& text : record.texts)
    if (take_size(text)) take(text.data(), text.size());
  return record;
}

}  // namespace kardia
