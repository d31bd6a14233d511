// Declares a statistical test.
#include "kardia/protocol/declarations.hpp"
#include "kardia/protocol/table_kinds.hpp"

namespace kardia {

codec::Codec<TestSettings> declare_test() {
  using namespace codec;
  using S = TestSettings;
  using D = DifferenceSettings;
  const auto difference = object<D>({
      required(field("by", &D::by, text(), "The column or factor whose levels are subtracted.")),
      required(field("levels", &D::levels, one_or_more(text()), "Two levels: the first minus the second.")),
  });
  Strings tables;
  for (const TableKind& kind : table_kinds()) tables.push_back(kind.name);
  return object<S>({
      required(field("name", &S::name, text(), "It names the test's rows in `statistics.csv`.")),
      required(field("test", &S::test, choice<TestKind>(test_names()), "It says which test to run.")),
      field("table", &S::table, word(tables), "The table to test. `stats` tests the one that it is given."),
      field("measure", &S::measure, nullable(text()), "The measure to test."),
      field("by", &S::by, one_or_more(text()),
            "A key column, a factor, or `measure`. `rm_anova` takes one or two."),
      field("levels", &S::levels, one_or_more(text()),
            "The levels of the first `by`. Differences are the first minus the second."),
      field("where", &S::where, named(one_or_more(text())), "Keep only the rows with these levels."),
      field("difference", &S::difference, nullable(difference),
            "Test a difference of two levels, such as tilt minus supine, in place of the values."),
      field("family", &S::family, nullable(text()), "Tests of one family gain `p_holm`, adjusted across it."),
  });
}

}  // namespace kardia
