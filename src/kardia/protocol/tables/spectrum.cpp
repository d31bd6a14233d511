// The table of each epoch's power spectrum.
#include "kardia/protocol/protocol.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/text/methods_text.hpp"

namespace kardia {
namespace {

bool has_spectrum(const Protocol& protocol) { return protocol.hrv && protocol.hrv->spectrum; }

void describe_spectra(const Protocol& /*protocol*/, MethodsText& text) {
  text.say("The power spectrum of each epoch was estimated.");
}

}  // namespace

TableKind spectrum_table_kind() {
  return {.name = "spectrum",
          .quantity = "spectral power",
          .is_called_for = has_spectrum,
          .keys = {"condition", "frequency_hz"},
          .is_averaged = true,
          .curves = {"spectrum"},
          .curve_unit = "ms^2/Hz",
          .describe = describe_spectra};
}

}  // namespace kardia
