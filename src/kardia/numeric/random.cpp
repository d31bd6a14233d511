#include "kardia/numeric/random.hpp"

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/normal_distribution.hpp>

namespace kardia {
namespace {

// Multiplying 32 random bits avoids a division. The bias is at most count / 2^32.
std::size_t index_below(std::uint64_t bits, std::size_t count) {
  return ((bits & 0xFFFFFFFFU) * count) >> 32;
}

}  // namespace

Seed derive_seed(Seed parent, std::uint64_t index) {
  // The SplitMix64 finaliser (Steele, Lea and Flood 2014).
  Seed z = parent + 0x9E3779B97F4A7C15U * (index + 1);
  z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9U;
  z = (z ^ (z >> 27)) * 0x94D049BB133111EBU;
  return z ^ (z >> 31);
}

Seed derive_seed(Seed parent, std::string_view name) {
  for (const char c : name) parent = derive_seed(parent, static_cast<unsigned char>(c));
  return derive_seed(parent, 256);
}

Numbers draw_normal(Seed seed, std::size_t count) {
  boost::random::mt19937_64 engine(seed);
  boost::random::normal_distribution<double> normal;
  Numbers values(count);
  for (double& value : values) value = normal(engine);
  return values;
}

void draw_from(Seed seed, std::size_t first, NumberSpan pool, std::span<double> out) {
  // Counter-based: a short replicate would spend longer seeding a twister than drawing from it.
  for (std::size_t i = 0; i < out.size(); ++i)
    out[i] = pool[index_below(derive_seed(seed, first + i), pool.size())];
}

Numbers shuffled(Seed seed, Numbers values) {
  for (std::size_t i = values.size(); i > 1; --i)
    std::swap(values[i - 1], values[index_below(derive_seed(seed, i), i)]);
  return values;
}

}  // namespace kardia
