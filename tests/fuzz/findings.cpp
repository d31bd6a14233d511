#include "fuzz/targets.hpp"
#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("each input that a fuzzer found is read or refused") {
  std::size_t count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(KARDIA_FIXTURES "/fuzz")) {
    if (!entry.is_regular_file()) continue;
    CAPTURE(path_text(entry.path()));
    CHECK_NOTHROW(fuzz::run_target(entry.path().parent_path().filename(), read_file(entry.path())));
    ++count;
  }
  CHECK(count > 0);
}

}  // namespace kardia::test
