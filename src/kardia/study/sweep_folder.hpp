// A sweep's output folder. Its record, sweep-run.json, lists each variant's folder before that is made and
// until it is removed. The table and the page are taken away before any variant changes.
#pragma once
#include "kardia/store/result_folder.hpp"
#include "kardia/study/sweep_variants.hpp"

namespace kardia {

inline constexpr const char* sweep_record_file = "sweep-run.json";
inline constexpr const char* sweep_table_file = "sweep.csv";
inline constexpr const char* sweep_page_file = "sweep.html";

class SweepFolder {
 public:
  // To merge what is there.
  explicit SweepFolder(Path path);
  // To run `plan` into. Refuses if that would overwrite someone else's file.
  SweepFolder(Path path, const SweepPlan& plan, Access access);

  const Path& path() const { return path_; }
  const SweepPlan& plan() const { return plan_; }
  Path path_of(std::size_t variant) const { return path_ / plan_.grid.variants[variant]; }
  // None unless the variant's folder holds the study that the plan calls for.
  std::optional<Manifest> manifest_of(std::size_t variant) const;

  void withdraw_summary() const;
  // Removes the results of variants that have left the sweep. It needs the folder alone.
  void remove_retired();

 private:
  void read_record();
  void write_record() const;

  Path path_;
  SweepPlan plan_;
  Strings retired_;
  std::optional<FolderLock> lock_;
};

}  // namespace kardia
