// A study through its subjects, and from their results to its tables.
#pragma once
#include "kardia/pipeline/result_folder.hpp"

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

// The tail of `run` and `merge`. Subjects that are not `current` are left out, and listed as missing.
bool write_study(ResultFolder& folder, const std::vector<bool>& current);

// The positions of the named subjects. Throws for an unknown one.
std::vector<std::size_t> find_subjects(const Manifest& manifest, const Strings& ids);

}  // namespace kardia
