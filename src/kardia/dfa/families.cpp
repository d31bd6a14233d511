#include "kardia/dfa/families.hpp"

#include "kardia/settings/registration.hpp"

namespace kardia {

// A new family is registered here. The order is that of the rows, the settings and the sentences.
const Families<DfaInput>& dfa_families() {
  static const Families<DfaInput> all{
      KARDIA_REGISTER(DfaFamily, exponents_family),
      KARDIA_REGISTER(DfaFamily, crossover_family),
      KARDIA_REGISTER(DfaFamily, scaling_pattern_family),
      KARDIA_REGISTER(DfaFamily, spectral_exponents_family),
      KARDIA_REGISTER(DfaFamily, stationarity_family),
      KARDIA_REGISTER(DfaFamily, break_point_family),
      KARDIA_REGISTER(DfaFamily, without_breathing_family),
      KARDIA_REGISTER(DfaFamily, multifractal_family),
      KARDIA_REGISTER(DfaFamily, confidence_family),

  };
  return all;
}

}  // namespace kardia
