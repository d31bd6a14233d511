#include "kardia/onboarding/init.hpp"

#include "kardia/output/atomic_file.hpp"
#include "kardia/system/log.hpp"

namespace kardia {

void initialise_study(const Path& source, const Path& output, const Strings& assignments) {
  namespace fs = std::filesystem;
  if (!fs::exists(source))
    fail<UsageError>("{} does not exist; give a study's folder, or an analysis saved by KARDIA",
                     path_text(source));
  if (!fs::is_directory(source) && !assignments.empty())
    fail<UsageError>(
        "a saved analysis brings its own settings, so --set does not apply; edit the protocol afterwards");
  const NewFiles files =
      fs::is_directory(source)
          ? NewFiles{{"protocol.json", protocol_for_folder(source, output, assignments)}}
          : naming_file(path_text(source), [&] { return study_from_saved_analysis(source); });
  for (const auto& [name, content] : files) {
    if (fs::exists(fs::symlink_status(output / name)))
      fail<UsageError>("{} exists already; move it, or choose another folder", path_text(output / name));
  }
  for (const auto& [name, content] : files) {
    make_folders((output / name).parent_path());
    write_file(output / name, content);
  }
  log_note(fmt::format("wrote {0}; read it, then: kardia-cli run {0} -o {1}",
                       path_text(output / "protocol.json"), path_text(output / "results")));
}

}  // namespace kardia
