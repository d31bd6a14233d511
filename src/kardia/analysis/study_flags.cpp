#include "kardia/analysis/study_flags.hpp"

#include <cmath>
#include <utility>

namespace kardia {
namespace {

// The subject and its levels, which are the columns before `end`.
Strings identity_at(const Table& table, std::size_t row, std::size_t end) {
  Strings identity;
  for (std::size_t column = 0; column < end; ++column) identity.push_back(table.label(row, column));
  return identity;
}

std::string name_of(const Strings& identity) {
  const Strings levels(identity.begin() + 1, identity.end());
  return identity.front() + (levels.empty() ? "" : " (" + join(levels, ", ") + ")");
}

void flag_duplicates(const Table& digests, Table& flags) {
  const std::size_t keys = digests.columns().size() - 3;
  std::map<std::string, Indices> rows_by_hash;
  for (std::size_t row = 0; row < digests.rows(); ++row)
    rows_by_hash[digests.label(row, keys + 2)].push_back(row);
  for (std::size_t row = 0; row < digests.rows(); ++row) {
    const Indices& twins = rows_by_hash[digests.label(row, keys + 2)];
    if (twins.size() < 2) continue;
    flags.add_row(identity_at(digests, row, keys), "", "duplicate_recording", real(twins.size()),
                  fmt::format("it holds the same beats as {}; check whether a file was copied",
                              name_of(identity_at(digests, twins[twins[0] == row ? 1 : 0], keys))));
  }
}

// Far beyond the spread of the study, and by a factor that fitness or age hardly explains.
void flag_odd_rates(const Table& digests, Table& flags) {
  const std::size_t keys = digests.columns().size() - 3;
  Numbers logs;
  for (std::size_t row = 0; row < digests.rows(); ++row)
    if (digests.number(row, keys + 1) > 0) logs.push_back(std::log(digests.number(row, keys + 1)));
  if (logs.size() < 4) return;
  const double centre = median(logs);
  for (double& value : logs) value = std::abs(value - centre);
  const double allowed = std::max(std::log(1.7), 3 * 1.4826 * median(logs));
  for (std::size_t row = 0; row < digests.rows(); ++row) {
    const double median_ms = digests.number(row, keys + 1);
    if (!(std::abs(std::log(median_ms) - centre) > allowed)) continue;
    flags.add_row(
        identity_at(digests, row, keys), "", "unusual_rate", 60000 / median_ms,
        fmt::format("its usual rate is {:.0f} bpm, and that of the study {:.0f}; check the unit of its file",
                    60000 / median_ms, 60000 / std::exp(centre)));
  }
}

}  // namespace

StudyFlags::StudyFlags(const Strings& factors, const std::vector<Absence>& absences)
    : digests_(table_columns(digests_table, factors)), own_(table_columns(flags_table, factors)) {
  for (const Absence& absence : absences)
    own_.add_row(absence.identity, "", "missing_recording", no_value, absence.note);
}

void StudyFlags::add(const Tables& tables) {
  // Results of version 1.0.0 have neither table.
  if (tables.contains(digests_table)) digests_.append(tables.at(digests_table));
  if (tables.contains(flags_table)) count(tables.at(flags_table));
}

Table StudyFlags::finish() {
  flag_duplicates(digests_, own_);
  flag_odd_rates(digests_, own_);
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
    const std::string name = name_of(identity_at(flags, row, keys));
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
