#include "kardia/numeric/distributions.hpp"

// Boost's initialisers would evaluate each function at start-up; double precision keeps them few.
#define BOOST_MATH_PROMOTE_DOUBLE_POLICY false
#define BOOST_MATH_DOMAIN_ERROR_POLICY ignore_error
#define BOOST_MATH_OVERFLOW_ERROR_POLICY ignore_error
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>

namespace kardia {
namespace math = boost::math;

double normal_upper_tail(double z) { return cdf(complement(math::normal(), z)); }
double normal_quantile(double probability) { return quantile(math::normal(), probability); }
double student_two_sided_p(double t, double df) {
  return 2 * cdf(complement(math::students_t(df), std::abs(t)));
}
double student_quantile(double probability, double df) { return quantile(math::students_t(df), probability); }
double fisher_upper_tail(double f, double df1, double df2) {
  return cdf(complement(math::fisher_f(df1, df2), f));
}
double chi_squared_upper_tail(double x, double df) { return cdf(complement(math::chi_squared(df), x)); }

}  // namespace kardia
