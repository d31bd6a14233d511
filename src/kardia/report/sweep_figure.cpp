#include "kardia/report/sweep_figure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace kardia {
namespace {

class SweepFigure {
 public:
  SweepFigure(const SweepFinding& finding, const SweepGrid& grid)
      : finding_(finding),
        grid_(grid),
        column_width_(std::min(90.0, (width - left - 10) / static_cast<double>(grid.variants.size()))),
        right_(left + column_width_ * static_cast<double>(grid.variants.size())),
        radius_(std::clamp(column_width_ / 2.5, 1.2, 4.5)) {
    choose_scale();
    for (const auto& [key, values] : grid.settings) {
      headings_.push_back(height_ + row_height);
      height_ += row_height * static_cast<double>(values.size() + 1) + 6;
    }
  }

  std::string draw() const {
    std::string svg = fmt::format(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{}">)", width,
                                  height_ + 10, as_markup_text(finding_.title()));
    svg += axis() + setting_rows();
    Indices order = column_range(0, grid_.variants.size());
    const auto rank = [&](std::size_t variant) {
      const double effect = finding_.estimates[variant].effect;
      return std::isnan(effect) ? HUGE_VAL : effect;
    };
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); });
    for (std::size_t place = 0; place < order.size(); ++place)
      svg += column(order[place], left + column_width_ * (static_cast<double>(place) + 0.5));
    return svg + "</svg>\n";
  }

 private:
  static constexpr double width = 960, left = 240, top = 24, bottom = 244, row_height = 18;

  // Round steps that take in every effect and interval, and the value of no effect.
  void choose_scale() {
    double least = finding_.no_effect.value_or(SweepEstimate::absent), most = least;
    for (const SweepEstimate& estimate : finding_.estimates) {
      for (const double value : {estimate.effect, estimate.low, estimate.high}) {
        least = std::fmin(least, value);
        most = std::fmax(most, value);
      }
    }
    if (std::isnan(least)) least = most = 0;
    const double span = std::max(most - least, std::abs(most) / 1000);
    const double rough = span > 0 ? span / 5 : 1;
    const double decade = std::pow(10.0, std::floor(std::log10(rough)));
    step_ = decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : 2);
    first_tick_ = std::lround(std::ceil(least / step_)) - 1;
    last_tick_ = std::lround(std::floor(most / step_)) + 1;
  }

  double y_of(double value) const {
    return bottom - (bottom - top) * (value / step_ - static_cast<double>(first_tick_)) /
                        static_cast<double>(last_tick_ - first_tick_);
  }
  double y_of_row(std::size_t setting, std::size_t level) const {
    return headings_[setting] + row_height * static_cast<double>(level + 1);
  }

  std::string rule(double y, std::string_view kind) const {
    return fmt::format(R"(<path class="{}" d="M{} {:.1f}H{:.1f}"/>)", kind, left, y, right_);
  }

  // A long text keeps its end, which tells settings apart, and shows in full under the pointer.
  static std::string label(double y, std::string_view text, std::string_view kind) {
    std::size_t start = text.size() > 30 ? text.size() - 29 : 0;
    while (start < text.size() && (static_cast<unsigned char>(text[start]) & 0xC0U) == 0x80) ++start;
    return fmt::format(R"(<text class="{}" x="{}" y="{:.1f}">{}{}<title>{}</title></text>)", kind, left - 8,
                       y + 4, start > 0 ? "…" : "", as_markup_text(text.substr(start)), as_markup_text(text));
  }

  std::string axis() const {
    std::string svg = label(top - 17, finding_.effect_name, "key");
    for (long tick = first_tick_; tick <= last_tick_; ++tick) {
      const double value = static_cast<double>(tick) * step_;
      svg += rule(y_of(value), "rule") + label(y_of(value), fmt::format("{:.6g}", value), "tick");
    }
    return finding_.no_effect ? svg + rule(y_of(*finding_.no_effect), "none") : svg;
  }

  std::string setting_rows() const {
    std::string svg;
    for (std::size_t s = 0; s < grid_.settings.size(); ++s) {
      const auto& [key, values] = grid_.settings[s];
      svg += label(headings_[s], key, "key");
      for (std::size_t level = 0; level < values.size(); ++level)
        svg += rule(y_of_row(s, level), "rule") + label(y_of_row(s, level), values[level], "value");
    }
    return svg;
  }

  std::string tooltip(std::size_t variant) const {
    const SweepEstimate& estimate = finding_.estimates[variant];
    const auto shown = [](double value) { return std::isnan(value) ? "none" : fmt::format("{:.4g}", value); };
    Strings lines{grid_.describe(variant), "effect: " + shown(estimate.effect)};
    if (!std::isnan(estimate.low) || !std::isnan(estimate.high))
      lines.push_back(fmt::format("interval: {} to {}", shown(estimate.low), shown(estimate.high)));
    if (!std::isnan(estimate.p)) lines.push_back("p: " + shown(estimate.p));
    if (!estimate.remark.empty()) lines.push_back(estimate.remark);
    return as_markup_text(join(lines, "\n"));
  }

  std::string column(std::size_t variant, double x) const {
    const SweepEstimate& estimate = finding_.estimates[variant];
    const auto dot = [&](double y) {
      return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}"/>)", x, y, radius_);
    };
    std::string svg = fmt::format(
        R"(<g class="variant{}" data-variant="{}"><title>{}</title><rect x="{:.2f}" width="{:.2f}" height="100%"/>)",
        estimate.is_significant.value_or(false) ? " significant" : "",
        as_markup_text(grid_.variants[variant]), tooltip(variant), x - column_width_ / 2, column_width_);
    // A one-tailed interval runs to the edge.
    if (!std::isnan(estimate.low) || !std::isnan(estimate.high))
      svg += fmt::format(R"(<path d="M{:.1f} {:.1f}V{:.1f}"/>)", x, std::fmin(y_of(estimate.low), bottom),
                         std::fmax(y_of(estimate.high), top));
    svg += std::isnan(estimate.effect)
               ? fmt::format(R"(<text class="empty" x="{:.1f}" y="{}">×</text>)", x, bottom + 15)
               : dot(y_of(estimate.effect));
    for (std::size_t s = 0; s < grid_.settings.size(); ++s) svg += dot(y_of_row(s, grid_.level(variant, s)));
    return svg + "</g>\n";
  }

  const SweepFinding& finding_;
  const SweepGrid& grid_;
  double column_width_, right_, radius_;
  double step_ = 1, height_ = bottom + 12;
  long first_tick_ = 0, last_tick_ = 1;
  std::vector<double> headings_;  // the height of each setting's name
};

}  // namespace

std::string as_markup_text(std::string_view text) {
  return replace_all(replace_all(replace_all(replace_all(text, "&", "&amp;"), "<", "&lt;"), ">", "&gt;"),
                     "\"", "&quot;");
}

std::string sweep_figure(const SweepFinding& finding, const SweepGrid& grid) {
  return SweepFigure(finding, grid).draw();
}

}  // namespace kardia
