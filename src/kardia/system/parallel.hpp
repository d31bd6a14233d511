// Nested parallel loops on one pool of threads.
#pragma once
#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

namespace kardia {

// 0 takes every processor that the affinity mask allows. Call it between loops, not inside one.
void set_thread_count(std::size_t threads);
std::size_t thread_count();

// Runs task(0) ... task(count - 1) in any order, and rethrows the first exception. A thread that waits
// here runs no foreign task meanwhile, so tasks may keep thread_local scratch space.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task);

// Runs produce(i) in parallel, and consume(i) in order, on one thread at a time. No produce(i) starts
// before consume(i - ahead) has ended.
void parallel_pipeline(std::size_t count, std::size_t ahead, const std::function<void(std::size_t)>& produce,
                       const std::function<void(std::size_t)>& consume);

// The same, with each result handed over. At most `ahead` are held at a time.
template <class Produce, class Consume>
void parallel_in_order(std::size_t count, std::size_t ahead, const Produce& produce, const Consume& consume) {
  std::vector<std::optional<decltype(produce(0))>> results(std::min(ahead, count));
  parallel_pipeline(
      count, ahead, [&](std::size_t i) { results[i % ahead] = produce(i); },
      [&](std::size_t i) {
        consume(i, *results[i % ahead]);
        results[i % ahead].reset();
      });
}

}  // namespace kardia
