#include "kardia/hrv/families.hpp"

#include "kardia/settings/registration.hpp"

namespace kardia {

// A new family is registered here. The order is that of the rows, the settings and the sentences.
const Families<HrvInput>& hrv_families() {
  static const Families<HrvInput> all{
      KARDIA_REGISTER(HrvFamily, time_domain_family), KARDIA_REGISTER(HrvFamily, slow_trend_family),
      KARDIA_REGISTER(HrvFamily, histogram_family),   KARDIA_REGISTER(HrvFamily, frequency_domain_family),
      KARDIA_REGISTER(HrvFamily, entropy_family),     KARDIA_REGISTER(HrvFamily, multiscale_entropy_family),
      KARDIA_REGISTER(HrvFamily, recurrence_family),  KARDIA_REGISTER(HrvFamily, indices_family),
      KARDIA_REGISTER(HrvFamily, turbulence_family),  KARDIA_REGISTER(HrvFamily, rsa_family),
      KARDIA_REGISTER(HrvFamily, rate_family),

  };
  return all;
}

}  // namespace kardia
