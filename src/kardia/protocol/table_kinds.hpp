// The tables of results, each declared once.
#pragma once
#include "kardia/text/text.hpp"

namespace kardia {

struct Protocol;

// Its columns are subject, the factors, its keys, and value, unit and note.
struct TableKind {
  std::string name;
  Strings keys;
  bool (*is_called_for)(const Protocol&);
  bool is_averaged = false;
  bool is_curve = false;  // its last key is a number that rows are ordered by
  bool is_widened = false;

  Strings columns(const Strings& factors) const;
};

const std::vector<TableKind>& table_kinds();
const TableKind& table_kind(std::string_view name);
// Those that the stages make, and that `output.tables` does not leave out.
Strings tables_called_for(const Protocol& protocol);
bool calls_for_wide_trials(const Protocol& protocol);
// Whether a result holds the beats for the report's figures. Without a list of tables it always does, so that
// `report` can be run later.
bool stores_views(const Protocol& protocol);

inline constexpr const char* quality_table = "quality";
inline constexpr const char* flags_table = "flags";
// What the flags that compare recordings need of each. It is stored, and never written as CSV.
inline constexpr const char* digests_table = "digests";
// The stored rows of wide/trials.csv, whose columns depend on the protocol.
inline constexpr const char* trials_table = "trials";
// Of any of the tables above, but for the trials.
Strings table_columns(std::string_view name, const Strings& factors);

// The names that a factor cannot have.
bool is_reserved_column(std::string_view name);

}  // namespace kardia
