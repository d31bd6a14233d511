#include "kardia/system/parallel.hpp"

#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <utility>

// Boost 1.74 needs <utility> first.
#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>

#include "kardia/system/process.hpp"

namespace kardia {
namespace {

// Threads start at the first loop that needs them, so small jobs pay nothing.
struct Workers {
  std::size_t count = allowed_processors();
  std::unique_ptr<boost::asio::thread_pool> pool;
};

Workers& workers() {
  static Workers instance;
  return instance;
}

thread_local bool is_worker = false;

class Loop {
 public:
  Loop(std::size_t count, const std::function<void(std::size_t)>& task) : count_(count), task_(task) {}

  void work() {
    std::size_t done = 0;
    for (std::size_t i = next_++; i < count_; i = next_++, ++done) {
      try {
        if (!failed_) task_(i);
      } catch (...) {
        const std::lock_guard lock(mutex_);
        if (!failed_.exchange(true)) error_ = std::current_exception();
      }
    }
    const std::lock_guard lock(mutex_);
    done_ += done;
    if (done_ == count_) finished_.notify_all();
  }

  void wait() {
    std::unique_lock lock(mutex_);
    finished_.wait(lock, [&] { return done_ == count_; });
    if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
  }

 private:
  std::size_t count_;
  const std::function<void(std::size_t)>& task_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<bool> failed_ = false;
  std::size_t done_ = 0;
  std::exception_ptr error_;
  std::mutex mutex_;
  std::condition_variable finished_;
};

}  // namespace

void set_thread_count(std::size_t threads) {
  workers().pool.reset();
  workers().count = threads > 0 ? threads : allowed_processors();
}

std::size_t thread_count() { return workers().count; }

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  const std::size_t threads = std::min(count, thread_count());
  if (threads <= 1) {
    for (std::size_t i = 0; i < count; ++i) task(i);
    return;
  }
  auto& pool = workers().pool;
  if (!pool) pool = std::make_unique<boost::asio::thread_pool>(thread_count());
  // The main thread only waits, so that a worker with no subject left is free to help inside another's.
  const auto loop = std::make_shared<Loop>(count, task);
  for (std::size_t helper = is_worker ? 1 : 0; helper < threads; ++helper) {
    boost::asio::post(*pool, [loop] {
      is_worker = true;
      loop->work();
    });
  }
  if (is_worker) loop->work();
  loop->wait();
}

// A loop hands out its indices in order, so the task that all others wait for is always running.
void parallel_pipeline(std::size_t count, std::size_t ahead, const std::function<void(std::size_t)>& produce,
                       const std::function<void(std::size_t)>& consume) {
  std::mutex mutex;
  std::condition_variable moved_on;
  std::vector<bool> is_ready(count);
  std::size_t next = 0;
  bool has_failed = false;
  const auto work = [&](std::size_t i) {
    std::unique_lock lock(mutex);
    moved_on.wait(lock, [&] { return has_failed || i < next + ahead; });
    if (has_failed) return;
    lock.unlock();
    produce(i);
    lock.lock();
    is_ready[i] = true;
    // Whoever has the next result consumes it, and all that are ready behind it.
    for (; i == next && i < count && is_ready[i]; next = ++i) {
      lock.unlock();
      consume(i);
      lock.lock();
      moved_on.notify_all();
    }
  };
  parallel_for(count, [&](std::size_t i) {
    try {
      work(i);
    } catch (...) {
      const std::lock_guard lock(mutex);
      has_failed = true;
      moved_on.notify_all();
      throw;
    }
  });
}

}  // namespace kardia
