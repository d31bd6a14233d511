// A study through its subjects, and from their results to its tables.
#pragma once
#include "kardia/store/result_folder.hpp"

namespace kardia {

struct Shard {
  std::size_t index = 0, count = 1;  // the index is from 0
};

struct RunOptions {
  Path protocol_file, output;
  Strings subjects;  // all, if none is named
  std::optional<Shard> shard;
  bool force = false;
  std::optional<Path> depfile;
};

// Each of these returns whether every input could be used.
bool run_study(const Protocol& protocol, const RunOptions& options);
bool merge_study(const Path& folder);
bool report_study(const Path& folder, const Strings& subjects);

}  // namespace kardia
