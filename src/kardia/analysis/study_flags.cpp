#include "kardia/analysis/study_flags.hpp"

#include <utility>

namespace kardia {
namespace {

// The subject and its levels, which are the columns before `end`.
Strings identity_at(const Table& table, std::size_t row, std::size_t end) {
  Strings identity;
  for (std::size_t column = 0; column < end; ++column) identity.push_back(table.label(row, column));
  return identity;
}

}  // namespace

std::string recording_name(const Strings& identity) {
  const Strings levels(identity.begin() + 1, identity.end());
  return identity.front() + (levels.empty() ? "" : " (" + join(levels, ", ") + ")");
}

StudyFlags::StudyFlags(const Strings& factors, const std::vector<Absence>& absences)
    : evidence_{.absences = absences}, own_(table_columns(flags_table, factors)) {}

// Results of version 1.0.0 have neither table.
void StudyFlags::add(const Tables& tables) {
  if (tables.contains(flags_table)) count(tables.at(flags_table));
  if (!tables.contains(digests_table)) return;
  const Table& digests = tables.at(digests_table);
  const std::size_t keys = digests.columns().size() - 3;
  for (std::size_t row = 0; row < digests.rows(); ++row)
    evidence_.digests.push_back(
        {identity_at(digests, row, keys), digests.number(row, keys + 1), digests.label(row, keys + 2)});
}

Table StudyFlags::finish() {
  for (const FlagKind& kind : flag_kinds()) {
    if (kind.of_study == nullptr) continue;
    for (const auto& [identity, flag] : kind.of_study(evidence_))
      own_.add_row(identity, "", kind.concern.name, flag.value, flag.note);
  }
  count(own_);
  return own_;
}

void StudyFlags::count(const Table& flags) {
  const std::size_t keys = flags.columns().size() - 4;
  for (std::size_t row = 0; row < flags.rows(); ++row) {
    const std::string flag = flags.label(row, keys + 1);
    auto found =
        std::find_if(kinds_.begin(), kinds_.end(), [&](const auto& kind) { return kind.first == flag; });
    if (found == kinds_.end()) found = kinds_.insert(found, {flag, {}});
    Kind& kind = found->second;
    const std::string name = recording_name(identity_at(flags, row, keys));
    if (name == std::exchange(kind.last_name, name)) continue;
    if (++kind.recordings <= 3) kind.first_names.push_back(name);
    const std::string condition = flags.label(row, keys);
    if (kind.example.empty())
      kind.example = (condition.empty() || condition == "all" ? "" : "in " + quote(condition) + ", ") +
                     flags.label(row, keys + 3);
  }
}

Strings StudyFlags::summary() const {
  Strings lines;
  for (const auto& [flag, kind] : kinds_) {
    const std::string more = kind.recordings > 3 ? fmt::format(" and {} more", kind.recordings - 3) : "";
    lines.push_back(fmt::format("flag {} for {}{}{}: {}", flag, join(kind.first_names, ", "), more,
                                kind.recordings > 1 ? "; for the first" : "", kind.example));
  }
  return lines;
}

}  // namespace kardia
