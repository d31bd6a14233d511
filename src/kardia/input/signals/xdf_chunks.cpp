#include "kardia/input/signals/xdf_chunks.hpp"

#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

std::size_t take_xdf_count(ByteCursor& bytes) {
  const auto width = bytes.next<std::uint8_t>();
  if (width == 1) return bytes.next<std::uint8_t>();
  if (width == 4) return bytes.next<std::uint32_t>();
  if (width != 8) fail("one of its lengths is {} bytes wide; the file is corrupt", width);
  return bytes.next<std::uint64_t>();
}

class XdfColumn : public ValueStream {
 public:
  XdfColumn(RandomBytes file, std::shared_ptr<const std::vector<XdfChunk>> chunks, std::size_t columns,
            SampleType type, std::size_t column)
      : file_(std::move(file)), chunks_(std::move(chunks)), columns_(columns), column_(column), type_(type) {}

  std::span<const double> next() override {
    values_.clear();
    for (; values_.empty() && done_ < chunks_->size(); ++done_) {
      const XdfChunk& chunk = (*chunks_)[done_];
      for_each_xdf_sample(file_.read(chunk.first_byte, chunk.size), {columns_, type_},
                          [&](std::optional<double>, std::string_view values) {
                            values_.push_back(load_sample(values.data() + column_ * size_of(type_), type_));
                          });
    }
    return values_;
  }

 private:
  RandomBytes file_;
  std::shared_ptr<const std::vector<XdfChunk>> chunks_;
  std::size_t columns_, column_, done_ = 0;
  SampleType type_;
  Numbers values_;
};

}  // namespace

bool for_each_xdf_chunk(const RandomBytes& file, const std::function<void(const XdfChunk&)>& visit) {
  for (std::size_t at = 4; at < file.size();) {
    const std::string start = file.read(at, 11);
    // A crash may leave zeros where the rest should have been.
    if (start[0] == 0 || start.size() < 3 + std::min<std::size_t>(static_cast<std::uint8_t>(start[0]), 8))
      return false;
    ByteCursor bytes(start);
    const std::size_t size = take_xdf_count(bytes);
    at += start.size() - bytes.left();
    if (size < 2 || size > limits::line_bytes)
      fail("its chunk at byte {} says that it has {} bytes; the file is corrupt", at, size);
    if (size > file.size() - at) return false;
    visit({static_cast<XdfTag>(bytes.next<std::uint16_t>()), at + 2, size - 2});
    at += size;
  }
  return true;
}

void for_each_xdf_sample(std::string_view content, const XdfSampleLayout& layout,
                         const std::function<void(std::optional<double>, std::string_view)>& visit) {
  ByteCursor bytes(content);
  bytes.take(4);
  for (std::size_t left = take_xdf_count(bytes); left > 0; --left) {
    const auto stamp = bytes.next<std::uint8_t>() != 0 ? std::optional(bytes.next<double>()) : std::nullopt;
    if (layout.type) {
      visit(stamp, bytes.take(layout.columns * size_of(*layout.type)));
      continue;
    }
    Strings texts;
    for (std::size_t c = 0; c < layout.columns; ++c) texts.emplace_back(bytes.take(take_xdf_count(bytes)));
    visit(stamp, join(texts, ","));
  }
}

std::unique_ptr<ValueStream> open_xdf_column(const RandomBytes& file,
                                             std::shared_ptr<const std::vector<XdfChunk>> chunks,
                                             std::size_t columns, SampleType type, std::size_t column) {
  return std::make_unique<XdfColumn>(file, std::move(chunks), columns, type, column);
}

}  // namespace kardia
