// A kind of statistical test, declared once in its own file under kinds/.
#pragma once
#include "kardia/numeric/random.hpp"
#include "kardia/settings/codec.hpp"
#include "kardia/stats/test_words.hpp"
#include "kardia/stats/tested_values.hpp"

namespace kardia {

struct TestOutcome;

// What `by` and `levels` must name. A `design` has rules of its own.
enum class Compares { nothing, two_levels, design };
// What tells the terms of a result apart. `parts` share their subjects, as the effects of an ANOVA do.
enum class TermsAre { parts, levels, subjects };

// The statistic that says how large an effect is.
struct EffectKind {
  const char* name;
  std::optional<double> no_effect;  // only for an effect that has a sign
  const char* low = "ci_low";
  const char* high = "ci_high";
  const char* own_p = nullptr;  // where the test's p is that of another statistic
};

// The first four members have no default, so that a kind without one of them does not compile.
struct TestKind {
  Phrase name;
  // Throws if the test cannot run.
  Terms (&run)(const TestSettings&, const TestData&, Seed);
  // Its name in the methods paragraph, in the plural.
  std::string (&method)(const TestOutcome&, MethodsText&);
  // The result of one term, as a clause.
  std::string (&result)(const Term&, const TestWords&);
  // A term's effect is the first of these that it has.
  std::vector<EffectKind> effects;

  Compares compares = Compares::two_levels;
  TermsAre terms_are = TermsAre::parts;
  std::string_view main_statistic = "p";    // without which a term has no result
  std::string_view family_statistic = "p";  // which Holm's method adjusts; empty if there is none
  bool takes_tail = false, takes_covariates = false;
  bool needs_standard_errors = false;
  // It compares curves over time_s. Its terms, but for the first, allow for each other already.
  bool is_over_time = false;

  // The keys that only this kind takes.
  std::vector<codec::FieldOf<TestSettings>> settings;
  // The rules for a test of this kind, and for one of any other kind.
  void (*check)(const TestSettings&, const Rules&) = nullptr;
  void (*check_others)(const TestSettings&, const Rules&) = nullptr;

  // How many values a subject needs in order to take part. Without it, each value counts by itself.
  std::size_t (*values_needed)(const TestSettings&, const Table& rows) = nullptr;
  // Adds what only this kind warns of, for one term.
  void (*add_cautions)(const Statistics&, Strings&) = nullptr;
  TestFigure figure;
  // Adds what only this kind draws.
  void (*draw)(const TestSettings&, const Terms&, const ValuesByCell&, TestFigure&) = nullptr;
};

const std::vector<TestKind>& test_kinds();
const TestKind& test_kind(std::string_view name);

}  // namespace kardia
