#include <cstdint>
#include <cstdlib>

#include "fuzz/targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): the name is libFuzzer's
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const target = std::getenv("KARDIA_FUZZ_TARGET");
  kardia::fuzz::run_target(target != nullptr ? target : "beats", {data, data + size});
  return 0;
}
