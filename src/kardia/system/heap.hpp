// Keeps freed memory for the next recording, since fresh pages cost more than the arithmetic done in them.
#pragma once

#include <cstddef>

namespace kardia {

// Call it once, before any thread starts. It asks for huge pages for this thread.
void keep_freed_memory();
// Says that this thread is about to take apart an input of this size. For a large one, it asks for huge
// pages.
void expect_input(std::size_t bytes);

}  // namespace kardia
