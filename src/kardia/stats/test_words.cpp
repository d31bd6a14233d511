#include "kardia/stats/test_words.hpp"

namespace kardia {
namespace {

double corrected_p(const Term& term) { return std::isnan(term["p_gg"]) ? term["p"] : term["p_gg"]; }

}  // namespace

bool Term::is_significant() const {
  const double adjusted = (*this)["p_holm"];
  return (std::isnan(adjusted) ? corrected_p(*this) : adjusted) < 0.05;
}

std::string TestWords::mean(double mean, double sd, double n) const {
  return apa::parts(
      {"M = " + amount(mean), apa::stated("SD", apa::number(sd)), apa::stated("n", apa::exact(n))});
}

std::string TestWords::direction(double sign) const {
  if (speeds_heart == 0) return higher_or_lower(sign);
  return fmt::format("{} (that is, a {} heart, against its baseline)", higher_or_lower(sign),
                     sign * speeds_heart > 0 ? "faster" : "slower");
}

std::string TestWords::p(const Term& term) const {
  return apa::parts({apa::p(corrected_p(term)) + (test.tail == Tail::two ? "" : " (one-tailed)"),
                     std::isnan(term["p_holm"]) ? "" : "Holm-adjusted " + apa::p(term["p_holm"])});
}

std::string TestWords::verdict(const Term& term, double sign, const std::string& between,
                               const std::string& than) const {
  const bool is_significant = term.is_significant();
  if (test.tail != Tail::two)
    return fmt::format("was {}significantly {} {}", is_significant ? "" : "not ",
                       direction(test.tail == Tail::greater ? 1 : -1), than);
  if (is_significant && sign != 0) return fmt::format("was significantly {} {}", direction(sign), than);
  return fmt::format("{} significantly {}", is_significant ? "differed" : "did not differ", between);
}

std::string TestWords::levels_compared(const Term& term, double sign) const {
  const auto described = [&](const std::string& name, const std::string& which) {
    if (std::isnan(term["mean_" + which])) return name;
    if (const double middle = term["median_" + which]; !std::isnan(middle))
      return fmt::format("{} (Mdn = {}, n = {})", name, amount(middle), term["n_" + which]);
    return fmt::format("{} ({})", name, mean(term["mean_" + which], term["sd_" + which], term["n_" + which]));
  };
  const std::string a = described(first, "first");
  const std::string b = described(second, "second");
  return what + " " +
         verdict(term, sign, fmt::format("between {} and {}", a, b), fmt::format("for {} than for {}", a, b));
}

}  // namespace kardia
