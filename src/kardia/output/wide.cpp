#include "kardia/output/wide.hpp"

#include <set>

#include "kardia/model/measure.hpp"
#include "kardia/output/atomic_file.hpp"
#include "kardia/output/csv.hpp"

namespace kardia {

WideTable::WideTable(const Strings& factors, Strings within_factors)
    : leading_{"subject"}, within_(std::move(within_factors)) {
  for (const std::string& factor : factors)
    if (!contains(within_, factor)) leading_.push_back(factor);
}

void WideTable::add(const Table& part) {
  if (part.rows() == 0) return;
  const std::size_t measure = part.column("measure");
  std::vector<std::size_t> keys = column_range(leading_.size() + within_.size(), measure);
  keys.insert(keys.begin(), measure);
  for (const std::string& factor : within_) keys.push_back(part.column(factor));
  Spool::Record record;
  for (const std::string& name : leading_) record.texts.push_back(part.label(0, part.column(name)));
  for (std::size_t row = 0; row < part.rows(); ++row) {
    const auto [entry, is_new] = column_of_key_.try_emplace(part.key(row, keys), names_.size());
    if (is_new) {
      Strings words = split(entry->first, '\0');
      std::erase(words, "");
      names_.push_back(join(words, "_"));
    }
    record.numbers.resize(names_.size(), no_value);
    record.numbers[entry->second] = part.number(row, measure + 1);
  }
  rows_.write(record);
}

void WideTable::write(const Path& file) {
  Strings columns = leading_;
  columns.insert(columns.end(), names_.begin(), names_.end());
  AtomicFile out(file);
  out.write(csv_header(spss_names(columns)));
  while (auto record = rows_.read()) {
    Table row{Strings(columns.size())};
    row.add(record->texts);
    record->numbers.resize(names_.size(), no_value);
    for (const double value : record->numbers) row.add(value);
    out.write(csv_rows(row));
  }
  out.commit();
}

Strings spss_names(const Strings& names) {
  constexpr std::size_t longest = 64;
  Strings result;
  std::set<std::string> taken{"all", "and", "by",  "eq", "ge", "gt",  "le",
                              "lt",  "ne",  "not", "or", "to", "with"};
  for (const std::string& name : names) {
    std::string plain = name.empty() || !is_letter(name.front()) ? "v" : "";
    for (const char c : name) {
      if (is_letter(c) || is_digit(c))
        plain += c;
      else if (!plain.ends_with('_'))
        plain += '_';
    }
    plain.resize(std::min(plain.size(), longest));
    while (plain.ends_with('_')) plain.pop_back();
    std::string unique = plain;
    for (std::size_t copy = 2; !taken.insert(lower(unique)).second; ++copy)
      unique = fmt::format("{}_v{}", plain.substr(0, longest - 8), copy);
    result.push_back(unique);
  }
  return result;
}

}  // namespace kardia
