// From file names to patterns.
#include <set>

#include "kardia/input/roles.hpp"
#include "kardia/onboarding/init.hpp"

namespace kardia {
namespace {

// A path as words with the separators after them, and an extension.
struct Name {
  Strings words;
  std::string separators, extension;
};

// Stands between two words of a name that nothing divides.
constexpr char no_separator = '\x01';

// With `whole_folders`, a folder's name is one word.
Name take_apart(const std::string& file, bool whole_folders) {
  const Path stem = without_gz(file).replace_extension();
  Name name{{""}, "", file.substr(path_text(stem).size())};
  const std::string text = path_text(stem);
  const std::size_t folder_size = text.rfind('/') + 1;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (std::string_view(whole_folders && i < folder_size ? "/" : "/_- ").find(c) == std::string_view::npos) {
      name.words.back() += c;
    } else {
      name.separators += c;
      name.words.emplace_back();
    }
  }
  return name;
}

std::size_t distinct(const Strings& words) { return std::set(words.begin(), words.end()).size(); }

// Whether each word of `a` always comes with the same word of `b`.
bool decides(const Strings& a, const Strings& b) {
  Strings pairs;
  for (std::size_t i = 0; i < a.size(); ++i) pairs.push_back(a[i] + '/' + b[i]);
  return distinct(pairs) == distinct(a);
}

bool is_bare_number(const std::string& word) {
  return !word.empty() && std::all_of(word.begin(), word.end(), is_digit);
}

// Whether words such as O and Y, or old and young, are more likely groups than visits of one person.
bool names_groups(const Strings& words) {
  const auto is_visit = [](const std::string& word) {
    return is_one_of(lower(word), {"pre", "post", "rest", "task", "base", "baseline", "day", "night", "am",
                                   "pm", "eo", "ec", "on", "off"}) ||
           std::any_of(word.begin(), word.end(), is_digit);
  };
  const auto is_group = [](const std::string& word) {
    return word.size() <= 3 ||
           is_one_of(lower(word), {"young", "elderly", "control", "controls", "ctrl", "patient", "patients",
                                   "healthy", "male", "female", "case", "cases"});
  };
  return distinct(words) > 1 && std::none_of(words.begin(), words.end(), is_visit) &&
         std::any_of(words.begin(), words.end(), is_group);
}

// In O_1 and Y_1 the letter is part of the id. Apart from it, one person would be in two groups.
void join_group_prefixes(std::vector<Name>& names) {
  for (std::size_t i = names.front().separators.size(); i-- > 0;) {
    Strings before;
    Strings numbers;
    for (const Name& name : names) {
      before.push_back(name.words[i]);
      numbers.push_back(name.words[i + 1]);
    }
    if (names.front().separators[i] == '/' || !names_groups(before) ||
        !std::all_of(numbers.begin(), numbers.end(), is_bare_number) || decides(numbers, before))
      continue;
    for (Name& name : names) {
      name.words[i] += name.separators[i] + name.words[i + 1];
      name.words.erase(name.words.begin() + static_cast<std::ptrdiff_t>(i) + 1);
      name.separators.erase(i, 1);
    }
  }
}

// In Participant1/baseRun1, the file repeats the number of its folder, and the rest of its name is a factor.
void part_repeated_numbers(std::vector<Name>& names) {
  const auto number_of = [](const std::string& word) {
    return word.substr(word.find_last_not_of("0123456789") + 1);
  };
  const auto repeats = [&](const Name& name) {
    const std::string number = number_of(name.words.back());
    return name.separators.ends_with('/') && !number.empty() && number.size() < name.words.back().size() &&
           number == number_of(name.words.end()[-2]);
  };
  Strings rests;
  for (const Name& name : names)
    add_unique(rests, name.words.back().substr(0, name.words.back().find_last_not_of("0123456789") + 1));
  if (rests.size() < 2 || !std::all_of(names.begin(), names.end(), repeats)) return;
  for (Name& name : names) {
    const std::string number = number_of(name.words.back());
    name.words.back().resize(name.words.back().size() - number.size());
    name.words.push_back(number);
    name.separators += no_separator;
  }
}

// A placeholder that nothing ends needs to be told its words.
std::string joined_parts(Strings parts, const std::vector<Strings>& columns, const std::string& separators) {
  std::string pattern;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const bool runs_on = i < separators.size() && separators[i] == no_separator;
    Strings words;
    for (const std::string& word : runs_on ? columns[i] : Strings{}) add_unique(words, word);
    if (runs_on && parts[i].ends_with('}')) parts[i].insert(parts[i].size() - 1, ":" + join(words, "|"));
    pattern += parts[i] + (runs_on ? "" : separators.substr(i, 1));
  }
  return pattern;
}

std::size_t subject_position(const std::vector<Strings>& columns) {
  const auto rank = [&](std::size_t i) {
    const bool has_digits = std::all_of(columns[i].begin(), columns[i].end(), [](const std::string& word) {
      return std::any_of(word.begin(), word.end(), is_digit);
    });
    const bool is_announced = i > 0 && is_one_of(lower(columns[i - 1].front()), {"sub", "subject", "id"});
    return std::tuple(distinct(columns[i]) > 1, is_announced, has_digits, distinct(columns[i]));
  };
  std::size_t best = 0;
  for (std::size_t i = 1; i < columns.size(); ++i)
    if (rank(i) > rank(best)) best = i;
  return best;
}

std::string shared_letters(const Strings& words) {
  std::string letters = words.front().substr(0, words.front().find_first_of("0123456789"));
  const auto fits = [&](const std::string& word) {
    return word.starts_with(letters) && word.size() > letters.size();
  };
  return std::all_of(words.begin(), words.end(), fits) ? letters : "";
}

// None if the names differ in shape, or not at all.
std::optional<std::string> common_template(std::vector<Name> names, IdForm id_form) {
  for (const Name& name : names)
    if (name.separators != names.front().separators) return std::nullopt;
  join_group_prefixes(names);
  part_repeated_numbers(names);
  std::vector<Strings> columns(names.front().words.size());
  for (const Name& name : names) {
    for (std::size_t i = 0; i < columns.size(); ++i) columns[i].push_back(name.words[i]);
  }
  const Strings& ids = columns[subject_position(columns)];
  if (distinct(ids) == 1) return std::nullopt;
  Strings parts;
  std::size_t factors = 0;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const auto twin =
        static_cast<std::size_t>(std::find(columns.begin(), columns.end(), columns[i]) - columns.begin());
    const bool is_bids_key = i > 0 && is_one_of(parts.back(), {"ses", "task", "run", "acq"});
    if (twin < i)
      parts.push_back(parts[twin]);
    else if (distinct(columns[i]) == 1)
      parts.push_back(columns[i].front());
    else if (columns[i] == ids)
      parts.push_back((id_form == IdForm::bare ? shared_letters(ids) : "") + "{subject}");
    else if (decides(ids, columns[i]) && decides(columns[i], ids))
      parts.emplace_back("*");
    else if (is_bids_key)
      parts.push_back("{" + parts.back() + "}");
    else if (factors++ == 0)
      parts.emplace_back(decides(ids, columns[i]) || names_groups(columns[i]) ? "{group}" : "{visit}");
    else
      parts.push_back("{factor" + std::to_string(factors) + "}");
  }
  return joined_parts(std::move(parts), columns, names.front().separators);
}

}  // namespace

Strings infer_patterns(const Strings& files, IdForm id_form) {
  std::vector<Name> names;
  std::vector<Name> by_folders;
  Strings stems;
  for (const std::string& file : files) {
    const Name& name = names.emplace_back(take_apart(file, /*whole_folders=*/false));
    by_folders.push_back(take_apart(file, /*whole_folders=*/true));
    stems.push_back(Path(file.substr(0, file.size() - name.extension.size())).filename());
  }
  auto common = common_template(names, id_form);
  if (!common) common = common_template(by_folders, id_form);
  Strings patterns;
  for (std::size_t i = 0; i < files.size(); ++i) {
    Path folder = Path(files[i]).parent_path();
    // The same names in several folders: the folder tells them apart.
    if (distinct(stems) < stems.size() && !folder.empty()) folder.replace_filename("{visit}");
    Path pattern = folder / "{subject}";
    // A name that only says what the file holds, such as IBI.csv: the folder is the subject.
    if (distinct(stems) == 1 && !folder.empty() && (stems.size() > 1 || is_known_heading(stems[i])))
      pattern = folder.replace_filename("{subject}") / stems[i];
    add_unique(patterns, common.value_or(pattern) + names[i].extension);
  }
  return patterns;
}

}  // namespace kardia
