#include "kardia/report/sweep_page.hpp"

#include <cmath>

#include "kardia/output/atomic_file.hpp"
#include "kardia/report/sweep_figure.hpp"

namespace kardia {
namespace {

constexpr std::string_view sweep_page_start = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="kardia-cli">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>kardia-cli sweep</title>
<style>
body { max-width: 1000px; margin: 24px auto; padding: 0 16px; background: #f4f6f9; color: #1d2733;
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
section { margin: 16px 0; padding: 4px 20px 16px; background: #fff; border: 1px solid #dde3ea; break-inside: avoid; }
h2 { font-size: 18px; }
.caution { padding: 8px 12px; background: #fff3d6; border-left: 4px solid #e69f00; }
table { border-collapse: collapse; }
th, td { padding: 2px 24px 2px 0; border-bottom: 1px solid #dde3ea; text-align: left; }
svg text { font-size: 12px; fill: #5b6876; text-anchor: end; }
svg .key { font-weight: 600; fill: #1d2733; }
svg .empty { text-anchor: middle; }
.rule { stroke: #dde3ea; }
.none { stroke: #1d2733; stroke-dasharray: 4 3; }
.variant { stroke: #7b8794; fill: #fff; stroke-width: 1.3; }
.significant { stroke: #0072b2; fill: #0072b2; }
.variant text { stroke: none; }
.variant rect { stroke: none; fill: transparent; }
.variant:hover rect { fill: #0072b218; }
</style>
</head>
<body>
)";

constexpr std::string_view sweep_page_guide =
    R"(<p>Report all of these variants. Picking one by its result makes its p-value meaningless.
Every number is in <a href="sweep.csv">sweep.csv</a>.</p>
<p>Each column is a variant, with its effect and any 95% interval above, and its settings below. Filled blue dots are
significant, and × means no value. A difference is the first of the test's levels minus the second. The setting that matters most is the one with the largest mean absolute change in the
effect, over all pairs of variants that differ in that setting alone.</p>
)";

std::string influence_table(const SweepFinding& finding, const SweepGrid& grid) {
  std::string html =
      "<table><tr><th>setting</th><th>mean change in the effect</th><th>pairs that differ in "
      "significance</th></tr>\n";
  for (std::size_t s = 0; s < grid.settings.size(); ++s) {
    const SettingInfluence influence = influence_of(s, finding, grid);
    html +=
        fmt::format("<tr><td>{}</td><td>{}</td><td>{}</td></tr>\n", as_markup_text(grid.settings[s].first),
                    std::isnan(influence.mean_change) ? "–" : fmt::format("{:.3g}", influence.mean_change),
                    influence.judged_pairs == 0
                        ? "–"
                        : fmt::format("{} of {}", influence.flipped_pairs, influence.judged_pairs));
  }
  return html + "</table>\n";
}

}  // namespace

void write_sweep_page(const Path& file, const SweepGrid& grid, const std::vector<SweepFinding>& findings,
                      const Strings& cautions) {
  AtomicFile page(file);
  page.write(sweep_page_start);
  page.write(fmt::format("<h1>The study under {} variant(s) of its settings</h1>\n", grid.variants.size()));
  page.write(sweep_page_guide);
  for (const std::string& caution : cautions)
    page.write(fmt::format("<p class=\"caution\">Warning: {}.</p>\n", as_markup_text(caution)));
  for (const SweepFinding& finding : findings) {
    page.write(fmt::format("<section><h2>{}</h2>\n<p>{}</p>\n{}{}</section>\n",
                           as_markup_text(finding.title()),
                           as_markup_text(join(sweep_verdicts(finding, grid), " ")),
                           sweep_figure(finding, grid), influence_table(finding, grid)));
  }
  page.write("</body>\n</html>\n");
  page.commit();
}

}  // namespace kardia
