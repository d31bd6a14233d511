// The tables of DFA's fluctuation function, and of its local slope.
#include "kardia/protocol/protocol.hpp"
#include "kardia/protocol/table_kinds.hpp"

namespace kardia {
namespace {

bool has_fluctuation(const Protocol& protocol) { return protocol.dfa.has_value(); }
bool has_pattern(const Protocol& protocol) {
  return protocol.dfa && protocol.dfa->switches.contains("pattern");
}

}  // namespace

TableKind fluctuation_table_kind() {
  return {.name = "fluctuation",
          .quantity = "fluctuation",
          .is_called_for = has_fluctuation,
          .keys = {"condition", "box"},
          .is_averaged = true,
          .curves = {"fluctuation"},
          .curve_unit = "ms"};
}

TableKind scaling_pattern_table_kind() {
  return {.name = "scaling_pattern",
          .quantity = "local exponent",
          .is_called_for = has_pattern,
          .keys = {"condition", "log10_box"},
          .is_averaged = true,
          .curves = {"scaling_pattern"}};
}

}  // namespace kardia
