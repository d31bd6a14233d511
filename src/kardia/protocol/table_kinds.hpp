// The kinds of table in the results.
#pragma once
#include "kardia/text/text.hpp"

namespace kardia {

struct Protocol;
class MethodsText;

// Each is declared in a file under tables/. Its columns are subject, the factors, its keys, and value, unit
// and note.
struct TableKind {
  Phrase name;
  Phrase quantity;  // what a sentence calls its values, where they are of no one measure
  bool (&is_called_for)(const Protocol&);
  Strings keys;
  bool is_averaged = false;
  bool is_widened = false;

  // The curves of an epoch that make its rows, by its last key. With several, the key `measure` names each.
  Strings curves;
  std::string_view curve_unit;
  // What the methods paragraph says of those curves, where no table of measures is made.
  void (*describe)(const Protocol&, MethodsText&) = nullptr;

  // The levels that one of its keys can have, in place of the epochs and their measures. Empty if only the
  // data can tell.
  Strings (*levels)(const Protocol&, const std::string& key) = nullptr;
  // Where a sentence needs more than the measure's label.
  std::string (*measure_in_sentence)(const std::string& measure, const std::string& unit) = nullptr;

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
// How often each recording used the methods that its data choose. It is stored in the same way.
inline constexpr const char* methods_table = "methods";
// Before an epoch's name, in a row of that table which gives its length.
inline constexpr std::string_view epoch_length_prefix = "seconds of ";
// The stored rows of wide/trials.csv, whose columns depend on the protocol.
inline constexpr const char* trials_table = "trials";
// Of any of the tables above, but for the trials.
Strings table_columns(std::string_view name, const Strings& factors);

// The names that a factor cannot have.
bool is_reserved_column(std::string_view name);

}  // namespace kardia
