// Declares a statistical test.
#include "kardia/protocol/declarations.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/settings/codec_custom.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {

namespace {

// A name, a list of names or null, each written back as it was given.
codec::Codec<TestSettings> tested_measures() {
  using namespace codec;
  const auto one = nullable(text());
  const auto many = list(text());
  return custom<TestSettings>(
      [=](const Json& json, TestSettings& test, const Place& place) {
        if (!json.is_array()) return read_value(one, json, test.measure, place);
        if (place.expect(!json.empty(), json, "a measure, or a list of at least one"))
          read_value(many, json, test.measure_list, place);
      },
      [=](const TestSettings& test) {
        return test.measure_list.empty() ? write_value(one, test.measure)
                                         : write_value(many, test.measure_list);
      },
      [=] {
        return any_of({schema_of(text()), schema_of(many), Json{{"type", "null"}}});
      });
}

}  // namespace

codec::Codec<TestSettings> declare_test() {
  using namespace codec;
  using S = TestSettings;
  using D = DifferenceSettings;
  const auto difference = object<D>({
      required(field("by", &D::by, text(), "The column or factor whose levels are subtracted.")),
      required(field("levels", &D::levels, one_or_more(text()), "Two levels: the first minus the second.")),
      field("as", &D::as, choice<ChangeUnit>({"absolute", "percent"}),
            "`percent` gives the difference in percent of the second level."),
  });
  Strings tables;
  for (const TableKind& kind : table_kinds()) tables.emplace_back(kind.name);
  Strings tests;
  for (const TestKind& kind : test_kinds()) tests.emplace_back(kind.name);
  std::vector<FieldOf<S>> fields{
      required(field("name", &S::name, text(), "It names the test's rows in `statistics.csv`.")),
      required(field("test", &S::test, word(tests), "It says which test to run.")),
      field("table", &S::table, word(tables),
            "The result table that holds the measure. The command `stats` uses the table that you give it "
            "instead."),
      field("measure", tested_measures(),
            "The measure to test. A list gives a test for each, named `NAME.MEASURE`."),
      field("by", &S::by, one_or_more(text()),
            "The column whose levels are compared: a factor, a column such as `condition`, or `measure`. "
            "`rm_anova` takes one or two columns, and `anova` up to four."),
      field("levels", &S::levels, one_or_more(text()),
            "The levels to compare, of the first column in `by`. A difference is the first level minus the "
            "second."),
      field("where", &S::where, named(one_or_more(text())),
            "Test only the rows that have these levels, as in `{\"condition\": \"rest\"}`."),
      field("difference", &S::difference, nullable(difference),
            "Test a difference of two levels, such as tilt minus supine, in place of the values."),
      field("family", &S::family, nullable(text()),
            "Give several tests the same family name to correct them for multiple comparisons. Each then "
            "gains Holm's `p_holm`."),
      field("transform", &S::transform, choice<Transform>(transform_names()),
            "A transformation of the measure, which is made before any `difference` is taken."),
      field("tail", &S::tail, choice<Tail>({"two", "greater", "less"}),
            "For the t, rank and `individual` tests. `greater` expects the first level to be higher."),
      field("covariates", &S::covariates, one_or_more(text()),
            "What an ANOVA or a correlation adjusts for: `subjects.covariates`, or measures with one value a "
            "subject."),
  };
  for (const TestKind& kind : test_kinds())
    fields.insert(fields.end(), kind.settings.begin(), kind.settings.end());
  return object(fields);
}

}  // namespace kardia
