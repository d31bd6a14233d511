#include "kardia/numeric/formula.hpp"

#include <cmath>
#include <map>
#include <utility>

#include "kardia/text/error.hpp"

namespace kardia {
namespace {

double apply_operation(char operation, double left, double right) {
  if (operation == '+') return left + right;
  if (operation == '-') return left - right;
  if (operation == '*') return left * right;
  return operation == '/' ? left / right : std::pow(left, right);
}

bool is_part_of_name(char c) {
  return is_letter(c) || is_digit(c) || c == '_' || static_cast<unsigned char>(c) >= 0x80;
}

}  // namespace

// By recursive descent. A power binds more tightly than the minus before it, and from the right.
class Formula::Parser {
 public:
  explicit Parser(Formula& formula) : formula_(formula), rest_(formula.text_) {}

  void parse() {
    sum();
    if (!trim(rest_).empty()) refuse("an operator");
  }

 private:
  [[noreturn]] void refuse(std::string_view expected) const {
    fail("the formula {} needs {} {}", quote(formula_.text_), expected,
         trim(rest_).empty() ? "at its end" : "before " + quote(trim(rest_)));
  }
  // Returns the one that it took, or 0.
  char take_one_of(std::string_view signs) {
    rest_ = trim(rest_);
    if (rest_.empty() || signs.find(rest_.front()) == std::string_view::npos) return 0;
    return std::exchange(rest_, rest_.substr(1)).front();
  }

  void sum() {
    product();
    while (const char sign = take_one_of("+-")) {
      product();
      formula_.steps_.push_back({sign});
    }
  }
  void product() {
    power();
    while (const char sign = take_one_of("*/")) {
      power();
      formula_.steps_.push_back({sign});
    }
  }
  void power() {
    if (take_one_of("-") != 0) {
      power();
      return formula_.steps_.push_back({.operation = 'f', .function = [](double x) { return -x; }});
    }
    operand();
    if (take_one_of("^") == 0) return;
    power();
    formula_.steps_.push_back({'^'});
  }
  void bracketed() {
    sum();
    if (take_one_of(")") == 0) refuse("a closing bracket");
  }
  void number() {
    std::size_t end = std::min(rest_.find_first_not_of("0123456789."), rest_.size());
    if (end < rest_.size() && (rest_[end] == 'e' || rest_[end] == 'E'))
      end = std::min(rest_.find_first_not_of("0123456789", end + 2), rest_.size());
    const auto value = parse_number(rest_.substr(0, end));
    if (!value) refuse("a number or a name");
    formula_.steps_.push_back({'#', *value});
    rest_.remove_prefix(end);
  }
  void operand() {
    static const std::map<std::string, double (*)(double)> functions{
        {"ln", [](double x) { return std::log(x); }},
        {"log10", [](double x) { return std::log10(x); }},
        {"sqrt", [](double x) { return std::sqrt(x); }},
        {"abs", [](double x) { return std::abs(x); }}};
    if (take_one_of("(") != 0) return bracketed();
    if (rest_.empty() || is_digit(rest_.front()) || !is_part_of_name(rest_.front())) return number();
    const std::string name(rest_.begin(), std::find_if_not(rest_.begin(), rest_.end(), is_part_of_name));
    rest_.remove_prefix(name.size());
    if (take_one_of("(") == 0) {
      add_unique(formula_.names_, name);
      return formula_.steps_.push_back(
          {.operation = '$', .name = index_of(formula_.names_, name).value_or(0)});
    }
    if (!functions.contains(name))
      fail("{} is no function; those that exist are ln, log10, sqrt and abs", quote(name));
    bracketed();
    formula_.steps_.push_back({.operation = 'f', .function = functions.at(name)});
  }

  Formula& formula_;
  std::string_view rest_;
};

Formula::Formula(std::string text) : text_(std::move(text)) {
  constexpr std::size_t longest = 1000;  // which bounds the depth of the parser's calls
  if (text_.size() > longest)
    fail("the formula is longer than the limit of {} characters; divide it into several", longest);
  Parser(*this).parse();
}

double Formula::evaluate(std::span<const double> values) const {
  std::vector<double> stack;
  for (const Step& step : steps_) {
    if (step.operation == '#' || step.operation == '$') {
      stack.push_back(step.operation == '#' ? step.number : values[step.name]);
    } else if (step.operation == 'f') {
      stack.back() = step.function(stack.back());
    } else {
      const double right = stack.back();
      stack.pop_back();
      stack.back() = apply_operation(step.operation, stack.back(), right);
    }
    // A later step could hide it, as in 1 / (1 / 0).
    if (!std::isfinite(stack.back())) return std::nan("");
  }
  return stack.empty() ? std::nan("") : stack.back();
}

}  // namespace kardia
