// The commands that need no result folder. Each prints its table, and returns whether every input could be
// used.
#pragma once
#include "kardia/output/format.hpp"
#include "kardia/protocol/protocol.hpp"

namespace kardia {

// One subject a file.
bool analyse_files(const Strings& files, Protocol protocol, const std::string& table, OutputFormat format);
// Reads every input, and lists what would run.
bool check_inputs(const Protocol& protocol);
bool test_table(const Path& file, const std::vector<TestSettings>& tests, std::size_t seed);

}  // namespace kardia
