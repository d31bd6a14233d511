// A named result that is either a number or a reason why there is none.
#pragma once
#include <fmt/core.h>

#include <array>
#include <cmath>
#include <limits>
#include <map>

#include "kardia/text/text.hpp"

namespace kardia {

inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

struct Value {
  double number = no_value;
  std::string note;

  Value() = default;
  Value(double value, std::string remark = {}) : number(value), note(std::move(remark)) {}
  bool known() const { return std::isfinite(number); }
  // Adds to the note of a value that is known.
  void remark(std::string_view more) {
    if (known() && !more.empty()) note.append(note.empty() ? "" : "; ").append(more);
  }
};

template <class... Args>
Value missing(fmt::format_string<Args...> reason, Args&&... args) {
  return {no_value, fmt::format(reason, std::forward<Args>(args)...)};
}

// How the values of an epoch's occurrences become one. The two limits of an interval follow each other.
enum class Pooling { mean, standard_error, lower_limit, upper_limit, none };

// Declared once, beside the code that computes it. A word in capitals stands for a name from the protocol,
// and so does {} in the label, which is what figures and sentences call the measure.
struct MeasureInfo {
  Phrase name, label, unit, meaning;
  bool rounds_over_blocks = false;
  Pooling pooling = Pooling::mean;
};

struct Measure {
  const MeasureInfo* info;
  std::string name;
  Value value;
};

struct Curve {
  std::vector<double> x, y;
  std::string note;
};

struct EpochResult {
  std::vector<Measure> measures;
  std::map<std::string_view, Curve> curves;  // by the names that the kinds of table ask for
  Strings warnings;                          // for the log, beside the values' own notes
  std::vector<std::string_view> methods;     // those that were chosen by the data, for the methods paragraph
  bool keeps_curves = true;                  // windows do without them

  // `info` has static storage; `name` fills in its word in capitals.
  void add(const MeasureInfo& info, Value value, std::string_view name = {});
  // Moves the measures from position `first` on to just behind the earlier one of this name.
  void move_behind(std::string_view name, std::size_t first);
  const Value* find(std::string_view name) const;
};

// The value that a measure has if the epoch has `have` of something, and it needs `needed`.
inline Value if_enough(std::size_t have, std::size_t needed, std::string_view what, const Value& value) {
  return have >= needed ? value : missing("it needs {} {} and this epoch has {}", needed, what, have);
}

}  // namespace kardia
