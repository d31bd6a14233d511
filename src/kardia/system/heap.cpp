#include "kardia/system/heap.hpp"

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <memory>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "kardia/text/limits.hpp"

namespace kardia {

#ifdef __GLIBC__

// Anything larger is mapped by itself, and goes back to the system when it is freed.
constexpr std::size_t largest_kept_block = 30 * limits::mebibyte;

namespace {

void ask_for_huge_pages() {
  constexpr std::size_t huge_page = 2 * limits::mebibyte;
  constexpr std::size_t size = largest_kept_block - huge_page;
  thread_local std::unique_ptr<void, void (*)(void*)> filler(nullptr, std::free);
  if (filler) return;
  // The block is never touched. Its start stays taken, up to the first huge page, and the rest is the part of
  // the heap that is handed out next.
  char* block = static_cast<char*>(std::malloc(size));
  if (block == nullptr) return;
  const std::size_t offset = huge_page - reinterpret_cast<std::uintptr_t>(block) % huge_page;
  madvise(block + offset, size - huge_page, MADV_HUGEPAGE);
  void* start = std::realloc(block, offset);
  filler.reset(start != nullptr ? start : block);
}

}  // namespace

void keep_freed_memory() {
  mallopt(M_MMAP_THRESHOLD, largest_kept_block);
  mallopt(M_TRIM_THRESHOLD, 2 * largest_kept_block);
  ask_for_huge_pages();
}

void expect_input(std::size_t bytes) {
  if (bytes >= 200'000) ask_for_huge_pages();
}

#else

void keep_freed_memory() {}
void expect_input(std::size_t /*bytes*/) {}

#endif

}  // namespace kardia
