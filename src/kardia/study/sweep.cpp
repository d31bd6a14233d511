#include "kardia/study/sweep.hpp"

#include <algorithm>

#include "kardia/study/sweep_summary.hpp"
#include "kardia/system/log.hpp"

namespace kardia {
namespace {

// Whether running the variant will leave its statistics as they are.
bool is_variant_current(const SweepFolder& folder, std::size_t variant, const Path& source) {
  const auto manifest = folder.manifest_of(variant);
  return manifest && !manifest->pending && manifest->failed.empty() && manifest->missing.empty() &&
         std::all_of(manifest->inputs.begin(), manifest->inputs.end(), [&](const InputFile& input) {
           return input.shared_table() || hash_if_readable(source / input.file) == input.sha256;
         });
}

bool merge_sweep(const Path& path) {
  SweepFolder folder(path);
  const SweepGrid& grid = folder.plan().grid;
  try {
    bool is_sound = true;
    for (std::size_t variant = 0; variant < grid.variants.size(); ++variant) {
      const auto manifest = folder.manifest_of(variant);
      if (!manifest)
        fail("{}: the variant with {} has no results of this sweep; run every shard to its end, then merge",
             path_text(path), grid.describe(variant));
      if (manifest->pending) folder.withdraw_summary();
      is_sound = merge_study(folder.path_of(variant)) && is_sound;
    }
    folder.remove_retired();
    write_sweep_summary(folder);
    return is_sound;
  } catch (...) {
    folder.withdraw_summary();
    throw;
  }
}

}  // namespace

bool run_sweep(const RunOptions& options, const Strings& assignments) {
  const auto [plan, protocols] = plan_sweep(options.protocol_file, assignments);
  SweepFolder folder(options.output, plan, options.shard ? Access::shared : Access::exclusive);
  if (!options.shard) folder.remove_retired();
  bool is_sound = true;
  bool has_withdrawn = false;
  for (std::size_t variant = 0; variant < protocols.size(); ++variant) {
    if (!has_withdrawn &&
        (options.force || !is_variant_current(folder, variant, protocols[variant].folder))) {
      folder.withdraw_summary();
      has_withdrawn = true;
    }
    log_note(fmt::format("variant {} of {}: {}", variant + 1, protocols.size(), plan.grid.describe(variant)));
    RunOptions own = options;
    own.output = folder.path_of(variant);
    is_sound = run_study(protocols[variant], own) && is_sound;
  }
  if (options.shard)
    log_note(
        fmt::format("to merge every variant at once, run: kardia-cli merge {}", path_text(options.output)));
  else
    write_sweep_summary(folder);
  return is_sound;
}

bool merge_folder(const Path& path) {
  std::error_code error;
  if (!std::filesystem::exists(path / sweep_record_file, error)) return merge_study(path);
  const bool is_sound = !std::filesystem::exists(path / "run.json", error) || merge_study(path);
  return merge_sweep(path) && is_sound;
}

}  // namespace kardia
