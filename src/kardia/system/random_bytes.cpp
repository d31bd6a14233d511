#include "kardia/system/random_bytes.hpp"

#include <nettle/sha2.h>

#include <array>

namespace kardia {

RandomBytes::RandomBytes(std::string bytes)
    : memory_(std::make_shared<const std::string>(std::move(bytes))), size_(memory_->size()) {}

RandomBytes RandomBytes::open(const Path& path) {
  if (path == "-") return RandomBytes(read_file(path));
  auto file = std::make_shared<const OpenFile>(path, Opening::read);
  if (!file->is_open()) fail("cannot be opened: {}", system_reason());
  RandomBytes bytes;
  bytes.size_ = file->size();
  if (bytes.size_ == 0) return RandomBytes(read_rest(*file, limits::file_bytes));
  bytes.file_ = std::move(file);
  // A small file is read once, however often it is then looked at.
  constexpr std::size_t held_bytes = 1U << 16U;
  return bytes.size_ <= held_bytes ? RandomBytes(bytes.whole()) : bytes;
}

std::size_t RandomBytes::read(std::size_t offset, std::span<char> out) const {
  if (offset >= size_) return 0;
  const std::size_t wanted = std::min(out.size(), size_ - offset);
  if (!file_) return memory_->copy(out.data(), wanted, offset);
  for (std::size_t done = 0; done < wanted;) {
    const std::size_t got = file_->read_at(offset + done, out.subspan(done, wanted - done));
    if (got == 0) fail("it grew shorter while it was read; run again once it is no longer written");
    done += got;
  }
  return wanted;
}

std::string RandomBytes::read(std::size_t offset, std::size_t count) const {
  if (!file_) return memory_->substr(std::min(offset, size_), count);
  std::string bytes(std::min(count, size_ - std::min(offset, size_)), '\0');
  read(offset, bytes);
  return bytes;
}

std::string RandomBytes::whole(std::size_t limit) const {
  check_file_size(size_, limit);
  return read(0, size_);
}

std::string RandomBytes::sha256() const {
  sha256_ctx context{};
  sha256_init(&context);
  std::string piece(std::min(size_, limits::mebibyte), '\0');
  for (std::size_t at = 0; at < size_; at += piece.size())
    sha256_update(&context, read(at, piece), reinterpret_cast<const std::uint8_t*>(piece.data()));
  std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
  sha256_digest(&context, digest.size(), digest.data());
  std::string hex;
  hex.reserve(2 * digest.size());
  for (const std::uint8_t byte : digest)
    hex.append({"0123456789abcdef"[byte >> 4U], "0123456789abcdef"[byte & 15U]});
  return hex;
}

std::string sha256(std::string_view bytes) { return RandomBytes(std::string(bytes)).sha256(); }

}  // namespace kardia
