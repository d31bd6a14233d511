// Random numbers that depend on a seed alone: not on the thread, the order of calls or the vendor.
#pragma once
#include <cstdint>
#include <string_view>

#include "kardia/numeric/summary.hpp"

namespace kardia {

using Seed = std::uint64_t;

Seed derive_seed(Seed parent, std::uint64_t index);
Seed derive_seed(Seed parent, std::string_view name);

Numbers draw_normal(Seed seed, std::size_t count);
// With replacement: the seed's draws from the `first` on.
void draw_from(Seed seed, std::size_t first, NumberSpan pool, std::span<double> out);
Numbers shuffled(Seed seed, Numbers values);

}  // namespace kardia
