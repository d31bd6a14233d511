#include "kardia/input/signals/records.hpp"

#include "kardia/model/measure.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

class RecordStream : public ValueStream {
 public:
  RecordStream(RandomBytes file, const RecordLayout& layout) : file_(std::move(file)), layout_(layout) {}

  std::span<const double> next() override {
    if (record_ == layout_.records || layout_.count == 0) return {};
    const std::size_t size = size_of(layout_.type);
    // Short records are read many at a time, and long ones in parts.
    const bool is_long = layout_.record_bytes > piece_bytes;
    const std::size_t records =
        is_long ? 1 : std::min(piece_bytes / layout_.record_bytes, layout_.records - record_);
    const std::size_t count = is_long ? std::min(piece_bytes / size, layout_.count - done_) : layout_.count;
    bytes_.resize((records - 1) * layout_.record_bytes + count * size);
    file_.read(layout_.first_byte + record_ * layout_.record_bytes + layout_.within + done_ * size, bytes_);
    values_.resize(records * count);
    if (layout_.type == SampleType::i16 && layout_.order == std::endian::native)
      convert(records, count, [](const char* at) { return load<std::int16_t>(at, std::endian::native); });
    else
      convert(records, count, [&](const char* at) { return load_sample(at, layout_.type, layout_.order); });
    done_ = (done_ + count) % layout_.count;
    record_ += done_ == 0 ? records : 0;
    return values_;
  }

 private:
  static constexpr std::size_t piece_bytes = 1U << 16U;

  template <class Load>
  void convert(std::size_t records, std::size_t count, const Load& load_one) {
    const std::size_t size = size_of(layout_.type);
    const double invalid = layout_.invalid.value_or(no_value);
    for (std::size_t r = 0; r < records; ++r) {
      for (std::size_t i = 0; i < count; ++i) {
        const double stored = load_one(bytes_.data() + r * layout_.record_bytes + i * size);
        values_[r * count + i] = stored == invalid ? no_value : stored * layout_.scale + layout_.offset;
      }
    }
  }

  RandomBytes file_;
  RecordLayout layout_;
  std::size_t record_ = 0, done_ = 0;
  std::string bytes_;
  Numbers values_;
};

}  // namespace

Channel record_channel(std::string name, double rate_hz, const RandomBytes& file,
                       const RecordLayout& layout) {
  return {.name = std::move(name),
          .rate_hz = rate_hz,
          .samples = layout.records * layout.count,
          .open = [file, layout] { return std::make_unique<RecordStream>(file, layout); }};
}

}  // namespace kardia
