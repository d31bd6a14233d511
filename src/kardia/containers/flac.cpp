#include "kardia/containers/flac.hpp"

#include <FLAC/stream_decoder.h>

namespace kardia {

struct FlacReader::State {
  RandomBytes file;
  std::size_t at = 0, channel = 0;
  std::vector<std::int32_t> block;
  bool is_corrupt = false;
  std::unique_ptr<FLAC__StreamDecoder, void (*)(FLAC__StreamDecoder*)> decoder{FLAC__stream_decoder_new(),
                                                                               FLAC__stream_decoder_delete};
};

FlacReader::FlacReader(const RandomBytes& file) : state_(std::make_unique<State>()) {
  state_->file = file;
  // No exception may pass through the library.
  const auto read = [](const FLAC__StreamDecoder*, FLAC__byte* out, std::size_t* size, void* data) {
    State& state = *static_cast<State*>(data);
    try {
      state.at += * size = state.file.read(state.at, {reinterpret_cast<char*>(out), *size});
    } catch (const Error&) {
      state.is_corrupt = true;
      return FLAC__STREAM_DECODER_READ_STATUS_ABORT;
    }
    return *size > 0 ? FLAC__STREAM_DECODER_READ_STATUS_CONTINUE
                     : FLAC__STREAM_DECODER_READ_STATUS_END_OF_STREAM;
  };
  const auto write = [](const FLAC__StreamDecoder*, const FLAC__Frame* frame,
                        const FLAC__int32* const* channels, void* data) {
    State& state = *static_cast<State*>(data);
    state.is_corrupt = state.is_corrupt || state.channel >= frame->header.channels;
    if (state.is_corrupt) return FLAC__STREAM_DECODER_WRITE_STATUS_ABORT;
    state.block.insert(state.block.end(), channels[state.channel],
                       channels[state.channel] + frame->header.blocksize);
    return FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
  };
  const auto complain = [](const FLAC__StreamDecoder*, FLAC__StreamDecoderErrorStatus, void* data) {
    static_cast<State*>(data)->is_corrupt = true;
  };
  if (!state_->decoder || FLAC__stream_decoder_init_stream(
                              state_->decoder.get(), read, nullptr, nullptr, nullptr, nullptr, write, nullptr,
                              complain, state_.get()) != FLAC__STREAM_DECODER_INIT_STATUS_OK)
    throw std::bad_alloc();
}

FlacReader::~FlacReader() = default;

std::span<const std::int32_t> FlacReader::next(std::size_t channel) {
  state_->channel = channel;
  state_->block.clear();
  FLAC__StreamDecoder* decoder = state_->decoder.get();
  while (state_->block.empty() && !state_->is_corrupt &&
         FLAC__stream_decoder_get_state(decoder) < FLAC__STREAM_DECODER_END_OF_STREAM &&
         FLAC__stream_decoder_process_single(decoder) != 0) {
  }
  if (state_->is_corrupt && state_->at < state_->file.size())
    fail("its FLAC data are corrupt; copy the file again");
  return state_->block;
}

}  // namespace kardia
