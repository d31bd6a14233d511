// DFA as a textbook gives it, as a whole program in the manner of C: read, sum, and fit a line in every box.
// Usage: textbook-dfa FILE... It uses forward boxes, 28 sizes a decade from 4 to a quarter of the series.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <vector>

namespace {

std::vector<double> read_profile(const char* name) {
  std::vector<double> values;
  std::FILE* file = std::fopen(name, "r");
  if (file == nullptr) return values;
  double total = 0;
  for (std::vector<char> line(64); std::fgets(line.data(), 64, file) != nullptr;)
    total += values.emplace_back(std::strtod(line.data(), nullptr));
  std::fclose(file);
  const double mean = total / static_cast<double>(values.size());
  double sum = 0;
  for (double& value : values) value = sum += value - mean;
  return values;
}

double fluctuation(const std::vector<double>& profile, int size) {
  const double middle = (size - 1) / 2.0;
  const double spread = size * (1.0 * size * size - 1) / 12;
  const std::size_t boxes = profile.size() / size;
  double squares = 0;
  for (std::size_t box = 0; box < boxes; ++box) {
    const double* y = &profile[box * size];
    double sum = 0;
    double moment = 0;
    for (int k = 0; k < size; ++k) {
      sum += y[k];
      moment += (k - middle) * y[k];
    }
    const double level = sum / size;
    const double slope = moment / spread;
    for (int k = 0; k < size; ++k) squares += std::pow(y[k] - level - slope * (k - middle), 2);
  }
  return std::sqrt(squares / static_cast<double>(boxes * size));
}

}  // namespace

int main(int argc, char** argv) {
  for (int file = 1; file < argc; ++file) {
    const std::vector<double> profile = read_profile(argv[file]);
    if (profile.size() < 20) return 1;
    const double ratio = std::floor(static_cast<double>(profile.size()) / 4) / 4;
    const int steps = static_cast<int>(std::ceil(28 * std::log10(ratio)));
    for (int step = 0, last = 0; step <= steps; ++step) {
      const int size = static_cast<int>(std::lround(4 * std::pow(ratio, 1.0 * step / steps)));
      if (size > last) std::printf("%d %.10g\n", size, fluctuation(profile, size));
      last = size;
    }
  }
}
