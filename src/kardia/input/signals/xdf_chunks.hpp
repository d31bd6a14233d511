// The chunks of an XDF file, and the samples in them.
#pragma once
#include "kardia/containers/byte_cursor.hpp"
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

enum class XdfTag : std::uint16_t { file_header = 1, stream_header = 2, samples = 3, clock_offset = 4 };

struct XdfChunk {
  XdfTag tag;
  std::size_t first_byte, size;  // of its content
};

// Returns false if the file ends inside a chunk.
bool for_each_xdf_chunk(const RandomBytes& file, const std::function<void(const XdfChunk&)>& visit);

struct XdfSampleLayout {
  std::size_t columns = 0;
  std::optional<SampleType> type;  // none for text
};

// Calls `visit` with each sample's stamp, if it has one, and its values: numbers as they are stored, or texts
// joined by commas. `content` starts with the stream's number.
void for_each_xdf_sample(std::string_view content, const XdfSampleLayout& layout,
                         const std::function<void(std::optional<double>, std::string_view)>& visit);

std::unique_ptr<ValueStream> open_xdf_column(const RandomBytes& file,
                                             std::shared_ptr<const std::vector<XdfChunk>> chunks,
                                             std::size_t columns, SampleType type, std::size_t column);

}  // namespace kardia
