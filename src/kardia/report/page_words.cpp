#include "kardia/report/page_words.hpp"

#include "kardia/output/json_writer.hpp"
#include "kardia/pcr/scores.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/report/study_tally.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

std::string pairs_as_json(const std::map<std::string, std::string>& pairs) {
  Strings entries;
  for (const auto& [key, value] : pairs) entries.push_back(json_list({json_text(key), json_text(value)}));
  return json_list(entries);
}

std::string figure_as_json(const TestFigure& figure) {
  JsonObject object;
  object.text("plot", figure.plot)
      .flag("shows_medians", figure.shows_medians)
      .flag("joins_subjects", figure.joins_subjects);
  object.number("reference", figure.reference.number).text("reference_name", figure.reference.note);
  if (const auto& square = figure.square)
    object.raw("square", JsonObject()
                             .text("x_title", square->x_title)
                             .text("y_title", square->y_title)
                             .numbers("x", square->curve.x)
                             .numbers("y", square->curve.y)
                             .numbers("dot", square->dot)
                             .text("label", square->label)
                             .text("caption", square->caption)
                             .close());
  return object.close();
}

// The parts of one result share their subjects, and so their losses.
std::string losses_as_json(const TestOutcome& outcome) {
  const bool is_by_level = outcome.test.kind().terms_are == TermsAre::levels;
  Strings losses;
  for (std::size_t i = 0; i < outcome.terms.size(); ++i) {
    const auto& [name, term] = outcome.terms[i];
    const std::string what = fmt::format("Left out of the test “{}”{}", outcome.test.name,
                                         is_by_level && !name.empty() ? " for “" + name + "”" : "");
    const LeftOut& subjects = outcome.left_out[i];
    const std::string cases = dropped_from(term);
    if (subjects.count > 0 || !cases.empty())
      losses.push_back(JsonObject()
                           .text("what", what)
                           .number("count", subjects.count > 0 ? real(subjects.count) : std::stod(cases))
                           .text("who", subjects.count > 0 ? subjects.who : cases)
                           .close());
    if (!is_by_level) break;
  }
  return json_list(losses);
}

}  // namespace

std::string labels_as_json(const Labels& labels) {
  return JsonObject()
      .raw("measures", pairs_as_json(labels.of_measures))
      .raw("keys", pairs_as_json(labels.of_keys))
      .close();
}

std::string concerns_as_json(const Protocol& protocol) {
  std::multimap<int, std::string, std::greater<>> by_gravity;
  const auto add = [&](const Concern& concern, bool is_of_study, bool is_of_trials) {
    JsonObject entry;
    entry.text("kind", concern.name)
        .text("title", concern.title)
        .text("meaning", concern.meaning)
        .text("place", concern.place);
    entry.number("longest_shown_s", concern.longest_shown_s)
        .flag("has_view", concern.has_view)
        .flag("is_record", concern.gravity == 0);
    by_gravity.emplace(concern.gravity,
                       entry.flag("is_of_study", is_of_study).flag("is_of_trials", is_of_trials).close());
  };
  for (const Concern& concern : loss_concerns(protocol)) add(concern, false, false);
  for (const FlagKind& kind : flag_kinds())
    add(kind.concern, kind.of_study != nullptr, kind.of_trials != nullptr);
  Strings entries;
  for (const auto& [gravity, entry] : by_gravity) entries.push_back(entry);
  return json_list(entries);
}

std::string score_spans_as_json(const Protocol& protocol) {
  Strings entries;
  for (const PcrSettings& pcr : protocol.pcr) {
    for (const auto& [name, score] : pcr.scores) {
      const Stretch span = span_of_score(score, pcr);
      entries.push_back(JsonObject()
                            .text("analysis", pcr.name)
                            .text("name", name)
                            .number("start_s", span.start_s)
                            .number("end_s", span.end_s)
                            .close());
    }
  }
  return json_list(entries);
}

std::string tests_as_json(const StatisticsResult& statistics, const StudyWords& words) {
  Strings entries;
  for (const TestOutcome& outcome : statistics.outcomes) {
    const TestedValues& tested = outcome.tested;
    JsonObject entry;
    entry.text("name", outcome.test.name)
        .texts("sentences", result_sentences(outcome, words))
        .raw("losses", losses_as_json(outcome));
    if (!outcome.has_result() && !outcome.terms.empty())
      entry.text("failure", outcome.failure(outcome.terms[0].second));
    entry.text("quantity", capitalised(table_kind(outcome.test.table).quantity.data()))
        .text("unit", tested.unit);
    entry.number("count", real(tested.count)).raw("figure", figure_as_json(tested.figure));
    for (const auto& [name, table] : {std::pair{"points", &tested.points}, {"cells", &tested.cells}})
      if (!table->columns().empty()) entry.raw(name, table_as_json(*table));
    entries.push_back(entry.close());
  }
  return json_list(entries, ",\n");
}

}  // namespace kardia
