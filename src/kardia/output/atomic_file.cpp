#include "kardia/output/atomic_file.hpp"

namespace kardia {

constexpr std::size_t chunk_bytes = 1U << 18U;

AtomicFile::AtomicFile(Path path, Durability durability)
    : path_(std::move(path)),
      durability_(durability),
      old_(path_, Opening::peek),
      old_size_(old_.is_open() ? old_.size() : 0) {}

std::string AtomicFile::old_bytes(std::size_t offset, std::size_t size) const {
  if (offset + size > old_size_ || size == 0) return {};
  std::string bytes(size, '\0');
  bytes.resize(naming_file(path_text(path_), [&] { return old_.read_at(offset, bytes); }));
  return bytes;
}

void AtomicFile::start_temporary() {
  const OpenFile& file = new_.emplace(path_.parent_path(), Opening::create).file();
  if (!file.is_open()) refuse_to_write(path_);
  for (std::size_t at = 0; at < matched_; at += chunk_bytes) {
    const std::size_t size = std::min(chunk_bytes, matched_ - at);
    const std::string start = old_bytes(at, size);
    if (start.size() != size || !file.write(start)) refuse_to_write(path_);
  }
}

void AtomicFile::pass_on(std::string_view bytes) {
  if (!new_ && old_bytes(matched_, bytes.size()) != bytes) start_temporary();
  if (!new_)
    matched_ += bytes.size();
  else if (!new_->file().write(bytes))
    refuse_to_write(path_);
}

void AtomicFile::write(std::string_view bytes) {
  for (; !bytes.empty(); bytes.remove_prefix(std::min(chunk_bytes, bytes.size()))) {
    buffer_ += bytes.substr(0, chunk_bytes);
    if (buffer_.size() < chunk_bytes) continue;
    pass_on(buffer_);
    buffer_.clear();
  }
}

void AtomicFile::commit(std::string_view last_bytes) {
  pass_on(buffer_);
  pass_on(last_bytes);
  // The old file may have been withdrawn since it was opened.
  if (!new_ && old_size_ > 0 && matched_ == old_size_ && is_there(path_)) return;
  if (!new_) start_temporary();
  if ((durability_ == Durability::flushed && !new_->file().flush()) || !new_->keep_as(path_))
    refuse_to_write(path_);
  new_.reset();
}

void write_file(const Path& path, std::string_view bytes) { AtomicFile(path).commit(bytes); }

void write_new_file(const Path& folder, const std::string& name, std::string_view bytes) {
  TemporaryFile temporary(folder, Opening::create);
  const Path path = folder / name;
  if (!temporary.file().is_open() || !temporary.file().write(bytes) || !temporary.keep_as(path))
    refuse_to_write(path);
}

}  // namespace kardia
