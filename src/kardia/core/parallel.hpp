// Nested parallel loops on one pool of threads.
#pragma once
#include <algorithm>
#include <functional>
#include <vector>

namespace kardia {

// 0 takes every processor that the affinity mask allows. Call it between loops, not inside one.
void set_thread_count(std::size_t threads);
std::size_t thread_count();

// Runs task(0) ... task(count - 1) in any order, and rethrows the first exception. A thread that waits
// here runs no foreign task meanwhile, so tasks may keep thread_local scratch space.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task);

// Produces results in parallel and consumes them in order, holding only a batch at a time.
template <class Produce, class Consume>
void parallel_in_order(std::size_t count, std::size_t batch, const Produce& produce, const Consume& consume) {
  for (std::size_t first = 0; first < count; first += batch) {
    std::vector<decltype(produce(first))> results(std::min(batch, count - first));
    parallel_for(results.size(), [&](std::size_t i) { results[i] = produce(first + i); });
    for (std::size_t i = 0; i < results.size(); ++i) consume(first + i, results[i]);
  }
}

}  // namespace kardia
