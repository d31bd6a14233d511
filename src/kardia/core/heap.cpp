#include "kardia/core/heap.hpp"

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "kardia/core/limits.hpp"

namespace kardia {

#ifdef __GLIBC__

// Anything larger is mapped by itself, and goes back to the system when it is freed.
constexpr std::size_t largest_kept_block = 30 * limits::mebibyte;

void keep_freed_memory() {
  mallopt(M_MMAP_THRESHOLD, largest_kept_block);
  mallopt(M_TRIM_THRESHOLD, 2 * largest_kept_block);
}

void expect_input(std::size_t bytes) {
  constexpr std::size_t huge_page = 2 * limits::mebibyte;
  constexpr std::size_t size = largest_kept_block - huge_page;
  thread_local bool has_asked = false;
  if (bytes < 200'000 || has_asked) return;
  has_asked = true;
  // The block is never touched. Once freed, it is the part of the heap that is handed out next.
  char* block = static_cast<char*>(std::malloc(size));
  const std::size_t offset = huge_page - reinterpret_cast<std::uintptr_t>(block) % huge_page;
  if (block != nullptr) madvise(block + offset, size - huge_page, MADV_HUGEPAGE);
  std::free(block);
}

#else

void keep_freed_memory() {}
void expect_input(std::size_t /*bytes*/) {}

#endif

}  // namespace kardia
