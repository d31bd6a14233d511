// Tail probabilities and quantiles. Each is NaN outside its domain.
#pragma once

namespace kardia {

double normal_upper_tail(double z);
double normal_quantile(double probability);
double student_two_sided_p(double t, double df);
double student_quantile(double probability, double df);
double fisher_upper_tail(double f, double df1, double df2);
double chi_squared_upper_tail(double x, double df);

}  // namespace kardia
