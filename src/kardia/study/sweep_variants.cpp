#include "kardia/study/sweep_variants.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "kardia/system/log.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

// Texts lose their quotes.
Named<Strings> swept_labels(Named<Strings> sweep) {
  for (auto& [key, values] : sweep) {
    for (std::string& value : values)
      if (value.starts_with('"')) value = Json::parse(value).get<std::string>();
  }
  return sweep;
}

bool lies_within(const std::string& key, const std::string& outer) {
  return key == outer || key.starts_with(outer + ".");
}

std::size_t checked_variant_count(const Named<Strings>& settings) {
  Problems problems;
  if (settings.empty())
    problems.add(
        R"(there is nothing to sweep; add, say, "sweep": {{"artifacts.rule": ["running_mean", "adaptive"]}})");
  double count = 1;
  for (const auto& [key, values] : settings) {
    const Rules rules{problems, "sweep " + quote(key)};
    rules.forbid(key.empty() || key.find('=') != std::string::npos || lies_within(key, "sweep"),
                 "is no setting that can be swept");
    rules.forbid(values.empty(), "lists no value");
    rules.forbid(std::set(values.begin(), values.end()).size() < values.size(), "lists a value twice");
    for (const auto& other : settings) {
      if (key != other.first && lies_within(key, other.first))
        problems.add(
            "sweep {} lies within {}, so one would undo the other; list whole objects under the latter",
            quote(key), quote(other.first));
    }
    count *= static_cast<double>(values.size());
  }
  if (count > static_cast<double>(limits::sweep_variants))
    problems.add("sweep has {} variants, more than the limit of {}; list fewer settings or values", count,
                 limits::sweep_variants);
  problems.refuse_if_any();
  return static_cast<std::size_t>(count);
}

bool fits_variant_name(char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '.' || c == '-'; }

// It depends on the variant alone, so a sweep that grows finds its earlier results.
std::string variant_name(const SweepGrid& grid, std::size_t variant, const Strings& assignments) {
  std::string name;
  for (std::size_t s = 0; s < grid.settings.size(); ++s) {
    for (const char c : lower(grid.value(variant, s)) + "-") {
      if (is_letter(c) || is_digit(c))
        name += c;
      else if (!name.empty() && name.back() != '-')
        name += fits_variant_name(c) ? c : '-';
    }
  }
  name.resize(std::min<std::size_t>(name.size(), 48));
  if (!name.ends_with('-')) name += name.empty() ? "variant-" : "-";
  return name + sha256(join(assignments, "\n")).substr(0, 8);
}

void warn_of_swept_assignments(const Strings& assignments, const Named<Strings>& sweep) {
  for (const std::string& assignment : assignments) {
    for (const auto& setting : sweep)
      if (lies_within(assignment.substr(0, assignment.find('=')), setting.first))
        log_warning(
            fmt::format("the sweep of {} replaces --set {}", quote(setting.first), quote(assignment)));
  }
}

}  // namespace

bool is_variant_name(std::string_view name) {
  return !name.empty() && !name.starts_with('.') && std::all_of(name.begin(), name.end(), fits_variant_name);
}

std::string variant_recipe(const Manifest& manifest) {
  std::string recipe = protocol_to_json(manifest.protocol).dump();
  for (const SubjectEntry& subject : manifest.subjects) recipe += subject.recipe;
  return sha256(recipe);
}

SweepVariants plan_sweep(const Path& protocol_file, const Strings& assignments) {
  const Named<Strings> sweep = load_protocol(protocol_file, assignments).sweep;
  SweepVariants variants;
  SweepGrid& grid = variants.plan.grid;
  grid.settings = swept_labels(sweep);
  const std::size_t count =
      naming_file<UsageError>(path_text(protocol_file), [&] { return checked_variant_count(grid.settings); });
  warn_of_swept_assignments(assignments, sweep);
  Problems problems;
  std::set<std::string> reported;
  for (std::size_t variant = 0; variant < count; ++variant) {
    Strings own;
    for (std::size_t s = 0; s < sweep.size(); ++s)
      own.push_back(sweep[s].first + "=" + sweep[s].second[grid.level(variant, s)]);
    grid.variants.push_back(variant_name(grid, variant, own));
    own.insert(own.begin(), assignments.begin(), assignments.end());
    own.emplace_back("sweep=null");
    try {
      const Protocol& protocol = variants.protocols.emplace_back(load_protocol(protocol_file, own));
      variants.plan.recipes.push_back(variant_recipe(describe_study(protocol, plan_study(protocol))));
    } catch (const UsageError& error) {
      for (const std::string& line : split(error.what(), '\n'))
        if (reported.insert(line).second) problems.add("with {}: {}", grid.describe(variant), line);
    }
  }
  problems.refuse_if_any();
  return variants;
}

}  // namespace kardia
