#include "kardia/analysis/summary.hpp"

#include "kardia/protocol/table_kinds.hpp"

namespace kardia {

Summariser::Summariser(const Protocol& protocol, const Strings& factors, const std::vector<Absence>& absences,
                       const Covariates& covariates)
    : factors_(factors.size()),
      statistics_(protocol.statistics, covariates, protocol.seed),
      flags_(factors, absences) {
  for (const std::string& name : tables_called_for(protocol)) {
    if (const TableKind& kind = table_kind(name); kind.is_averaged)
      averages_.try_emplace(name, kind.columns(factors), !kind.curves.empty());
  }
  if (averages_.contains("scaling_pattern")) distances_.emplace(factors);
}

void Summariser::add(const Tables& tables) {
  for (const auto& [name, table] : tables) statistics_.add(table, name);
  flags_.add(tables);
  // A subject who lacks a level belongs to no group.
  const Table& quality = tables.at(quality_table);
  for (std::size_t factor = 1; factor <= factors_ && quality.rows() > 0; ++factor)
    if (quality.label(0, factor).empty()) return;
  for (auto& [name, average] : averages_) average.add(tables.at(name));
  if (distances_) distances_->add(tables.at("scaling_pattern"));
}

StudySummary Summariser::finish() {
  StudySummary summary{
      .statistics = statistics_.finish(), .flags = flags_.finish(), .flag_lines = flags_.summary()};
  for (const auto& [name, average] : averages_) summary.averages[name] = average.table();
  if (distances_) summary.averages["pattern_distance"] = distances_->table();
  return summary;
}

}  // namespace kardia
