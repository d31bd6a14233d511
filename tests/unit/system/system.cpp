#include <atomic>

#include "kardia/system/file.hpp"
#include "kardia/system/parallel.hpp"
#include "kardia/system/spool.hpp"
#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("a stem lacks the folder, the extension and any .gz") {
  CHECK(stem_of("a/s1.txt.gz") == "s1");
  CHECK(stem_of("s1.v2.txt") == "s1.v2");
  CHECK(without_gz("a.gz/b") == "a.gz/b");
}

TEST_CASE("SHA-256 gives the digest of FIPS 180") {
  CHECK(sha256("abc") == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

TEST_CASE("a spool gives back more than it holds in memory") {
  Spool spool;
  for (int i = 0; i < 500; ++i) spool.write({{std::to_string(i), ""}, Numbers(1000, i)});
  for (int i = 0; i < 500; ++i) {
    const Spool::Record record = spool.read().value();
    REQUIRE(record.texts == Strings{std::to_string(i), ""});
    REQUIRE(record.numbers == Numbers(1000, i));
  }
  CHECK(!spool.read());
}

TEST_CASE("nested parallel loops run each task once, and pass an error on") {
  set_thread_count(4);
  std::vector<std::atomic<int>> runs(1500);
  parallel_for(50, [&](std::size_t i) { parallel_for(30, [&](std::size_t j) { ++runs[30 * i + j]; }); });
  CHECK(std::count(runs.begin(), runs.end(), 1) == 1500);
  const auto task = [](std::size_t i) {
    if (i == 17) throw std::runtime_error("task 17");
  };
  CHECK_REFUSED(parallel_for(100, task), "task 17");
  set_thread_count(0);
}

}  // namespace kardia::test
