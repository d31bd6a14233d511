// Arithmetic on named numbers: + - * / ^, brackets, ln, log10, sqrt and abs.
#pragma once
#include <span>

#include "kardia/text/text.hpp"

namespace kardia {

class Formula {
 public:
  Formula() = default;
  // Throws with the place and the cause.
  explicit Formula(std::string text);

  const std::string& text() const { return text_; }
  // In the order of their first use.
  const Strings& names() const { return names_; }
  // With a value for each of its names. NaN where it is undefined.
  double evaluate(std::span<const double> values) const;

 private:
  class Parser;
  // In the order of a stack machine.
  struct Step {
    char operation;  // one of + - * / ^, or # for a number, $ for a name and f for a function
    double number = 0;
    std::size_t name = 0;
    double (*function)(double) = nullptr;
  };

  std::string text_;
  Strings names_;
  std::vector<Step> steps_;
};

}  // namespace kardia
