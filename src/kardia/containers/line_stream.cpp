#include "kardia/containers/line_stream.hpp"

namespace kardia {

std::optional<std::string_view> LineStream::next() {
  constexpr std::size_t piece = 1U << 18U;
  std::size_t end = line_end_ == 0 ? std::string::npos : buffer_.find(line_end_, at_);
  while (end == std::string::npos) {
    buffer_.erase(0, at_);
    at_ = 0;
    const std::size_t kept = buffer_.size();
    if (kept > limits::protocol_bytes)
      fail("line {}: it is longer than the limit of 16 MiB for a signal; put one sample on each line",
           line_number_ + 1);
    buffer_.resize(kept + piece);
    buffer_.resize(kept + bytes_.read(std::span(buffer_).subspan(kept)));
    if (buffer_.empty()) return std::nullopt;
    if (line_end_ == 0)
      line_end_ =
          buffer_.find('\n') == std::string::npos && buffer_.find('\r') != std::string::npos ? '\r' : '\n';
    is_unfinished_ = buffer_.size() == kept;
    if (is_unfinished_) buffer_ += line_end_;
    end = buffer_.find(line_end_, kept);
  }
  std::string_view line = std::string_view(buffer_).substr(at_, end - at_);
  at_ = end + 1;
  while (line.ends_with('\r')) line.remove_suffix(1);
  if (++line_number_ == 1 && line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
  return line;
}

}  // namespace kardia
