#include "kardia/protocol/patterns.hpp"

#include <algorithm>

#include "kardia/protocol/start_in_name.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

namespace fs = std::filesystem;

struct Token {
  enum class Kind { literal, wildcard, placeholder } kind;
  std::string text;
  Strings limit;  // of a placeholder: its words, or "digits" alone

  bool allows(std::string_view value) const {
    if (text == start_placeholder) return parse_start_in_name(value).has_value();
    if (limit == Strings{"digits"}) return std::all_of(value.begin(), value.end(), is_digit);
    return limit.empty() || contains(limit, value);
  }
};
using Tokens = std::vector<Token>;

Tokens tokens_of(std::string_view pattern, const Bindings& known) {
  Tokens tokens;
  for (std::string_view rest = pattern; !rest.empty();) {
    std::size_t size = std::min(rest.find_first_of("{}*"), rest.size());
    if (size > 0) {
      tokens.push_back({Token::Kind::literal, std::string(rest.substr(0, size))});
    } else if (rest.front() == '*') {
      tokens.push_back({Token::Kind::wildcard, ""});
      size = 1;
    } else {
      size = rest.find_first_of("{}*/", 1) + 1;
      if (rest.front() != '{' || size < 3 || rest[size - 1] != '}')
        fail<UsageError>("the pattern {} has a stray brace; write a placeholder as {{name}}", quote(pattern));
      const std::string_view inner = rest.substr(1, size - 2);
      const std::string name(inner.substr(0, inner.find(':')));
      const Strings limit =
          name.size() < inner.size() ? split(inner.substr(name.size() + 1), '|') : Strings{};
      if (name.empty() || contains(limit, ""))
        fail<UsageError>(
            "the pattern {} has an empty name or word; write a limited placeholder as {{name:digits}} or "
            "{{name:a|b}}",
            quote(pattern));
      tokens.push_back(known.contains(name) ? Token{Token::Kind::literal, known.at(name)}
                                            : Token{Token::Kind::placeholder, name, limit});
    }
    rest.remove_prefix(size);
  }
  // A start takes the spaces around it, however many there are.
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i].kind != Token::Kind::placeholder || tokens[i].text != start_placeholder) continue;
    if (i > 0 && tokens[i - 1].kind == Token::Kind::literal)
      tokens[i - 1].text.erase(tokens[i - 1].text.find_last_not_of(' ') + 1);
    if (i + 1 < tokens.size() && tokens[i + 1].kind == Token::Kind::literal)
      tokens[i + 1].text.erase(0, tokens[i + 1].text.find_first_not_of(' '));
  }
  return tokens;
}

// Finds the first two ways in which a name fits. An earlier placeholder takes as much as it can, unless
// a wildcard follows to take the rest.
class NameMatcher {
 public:
  NameMatcher(const Tokens& tokens, std::string_view name, Bindings values)
      : tokens_(tokens), values_(std::move(values)) {
    const bool is_hidden = name.starts_with('.') && tokens.front().kind != Token::Kind::literal;
    if (!is_hidden) match(0, name);
  }
  const std::vector<Bindings>& readings() const { return readings_; }

 private:
  void match(std::size_t index, std::string_view rest) {
    if (++steps_ > 1'000'000)
      fail<UsageError>("a pattern has too many wildcards and placeholders in one name; spell more of it out");
    if (index == tokens_.size()) {
      if (rest.empty() && (readings_.empty() || readings_.back() != values_)) readings_.push_back(values_);
      return;
    }
    const Token& token = tokens_[index];
    const bool is_placeholder = token.kind == Token::Kind::placeholder;
    if (token.kind == Token::Kind::literal || (is_placeholder && values_.contains(token.text))) {
      const std::string text = is_placeholder ? values_[token.text] : token.text;
      if (rest.starts_with(text)) match(index + 1, rest.substr(text.size()));
      return;
    }
    const bool is_modest =
        is_placeholder &&
        std::any_of(tokens_.data() + index, tokens_.data() + tokens_.size(), [&](const Token& t) {
          return (t.kind == Token::Kind::wildcard && token.limit.empty()) ||
                 (t.text == start_placeholder && &t != &token);
        });
    for (std::size_t i = 0; i <= rest.size() && readings_.size() < 2; ++i) {
      const std::size_t size = is_modest ? i : rest.size() - i;
      if (is_placeholder && (size == 0 || !token.allows(rest.substr(0, size)))) continue;
      // Neither a number nor a start begins or ends among digits.
      const bool cuts_digits =
          size > 0 && size < rest.size() && is_digit(rest[size - 1]) && is_digit(rest[size]);
      if (cuts_digits &&
          (token.text == start_placeholder || token.limit == Strings{"digits"} || starts_next(index)))
        continue;
      if (is_placeholder) values_[token.text] = rest.substr(0, size);
      match(index + 1, rest.substr(size));
    }
    if (is_placeholder) values_.erase(token.text);
  }

  bool starts_next(std::size_t index) const {
    while (++index < tokens_.size() && tokens_[index].kind == Token::Kind::literal &&
           tokens_[index].text.empty()) {
    }
    return index < tokens_.size() && tokens_[index].text == start_placeholder;
  }

  const Tokens& tokens_;
  Bindings values_;
  std::vector<Bindings> readings_;
  std::size_t steps_ = 0;
};

void extend(const Path& folder, const PatternMatch& start, const Tokens& tokens,
            std::vector<PatternMatch>& found) {
  if (std::all_of(tokens.begin(), tokens.end(),
                  [](const Token& token) { return token.kind == Token::Kind::literal; })) {
    found.push_back(start);
    for (const Token& token : tokens) found.back().file += token.text;
    return;
  }
  std::error_code error;
  const Path directory = folder / start.file / ".";
  for (const fs::directory_entry& entry : fs::directory_iterator(directory, error)) {
    const std::string name = entry.path().filename();
    const NameMatcher matcher(tokens, name, start.values);
    if (!matcher.readings().empty())
      found.push_back({start.file + name, matcher.readings().front(),
                       start.is_ambiguous || matcher.readings().size() > 1});
  }
  if (error && error != std::errc::no_such_file_or_directory && error != std::errc::not_a_directory)
    fail<UsageError>("cannot list {}: {}", path_text(directory.lexically_normal()), error.message());
}

}  // namespace

Strings placeholders_of(std::string_view pattern) {
  Strings names;
  for (const Token& token : tokens_of(pattern, {}))
    if (token.kind == Token::Kind::placeholder) add_unique(names, token.text);
  return names;
}

std::size_t limited_placeholders(std::string_view pattern) {
  const Tokens tokens = tokens_of(pattern, {});
  return static_cast<std::size_t>(
      std::count_if(tokens.begin(), tokens.end(), [](const Token& token) { return !token.limit.empty(); }));
}

std::string fill_pattern(std::string_view pattern, const Bindings& values) {
  std::string file;
  for (const Token& token : tokens_of(pattern, values))
    file += token.kind == Token::Kind::literal ? token.text : "*";
  return file;
}

std::vector<PatternMatch> expand_pattern(const Path& folder, std::string_view pattern,
                                         const Bindings& known) {
  std::vector<PatternMatch> matches(1);
  const Strings parts = split(pattern, '/');
  for (const std::string& part : parts) {
    const Tokens tokens = tokens_of(part, known);
    std::vector<PatternMatch> longer;
    for (const PatternMatch& match : matches) extend(folder, match, tokens, longer);
    if (&part != &parts.back())
      for (PatternMatch& match : longer) match.file += '/';
    matches = std::move(longer);
  }
  // A broken link stays, to fail by name.
  std::erase_if(matches, [&](const PatternMatch& match) {
    std::error_code error;
    const fs::file_status status = fs::status(folder / match.file, error);
    return fs::is_directory(status) ||
           (status.type() == fs::file_type::not_found && !fs::is_symlink(folder / match.file, error));
  });
  std::sort(matches.begin(), matches.end(),
            [](const PatternMatch& a, const PatternMatch& b) { return a.file < b.file; });
  return matches;
}

std::vector<Path> watched_folders(const Path& folder, std::string_view pattern) {
  std::vector<Path> folders;
  std::vector<PatternMatch> matches(1);
  bool is_open = false;
  for (const std::string& part : split(pattern, '/')) {
    is_open = is_open || part.find_first_of("{*") != std::string::npos;
    std::vector<PatternMatch> longer;
    for (const PatternMatch& match : matches) {
      std::error_code error;
      const Path directory = (folder / match.file / ".").lexically_normal();
      if (!fs::is_directory(directory, error)) continue;
      if (is_open)
        folders.push_back(directory.has_filename() || directory == "/" ? directory : directory.parent_path());
      extend(folder, match, tokens_of(part, {}), longer);
    }
    for (PatternMatch& match : longer) match.file += '/';
    matches = std::move(longer);
  }
  return folders;
}

}  // namespace kardia
