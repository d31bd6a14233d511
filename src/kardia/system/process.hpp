// The program's own process, and its children.
#pragma once
#include <functional>
#include <mutex>
#include <optional>

#include "kardia/system/open_file.hpp"

namespace kardia {

// Writes to standard output, or throws.
void print(std::string_view text);
// Some file systems report a failed write only now.
void finish_printing();
// How many processors this job may use.
std::size_t allowed_processors();

// Runs `work` in a child process, for libraries that a corrupt file can crash, and returns what it wrote.
// None if it crashed, or computed for over a minute. An Error of `work` is thrown again here.
std::optional<std::string> run_isolated(const std::function<void(const OpenFile& answer)>& work);
// No child starts while this is held. Hold it around a library that has a lock of its own and that children
// use too: a child would wait for ever if another thread had that lock when it started.
std::mutex& child_start_mutex();

}  // namespace kardia
