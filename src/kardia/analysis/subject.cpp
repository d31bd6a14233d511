#include "kardia/analysis/subject.hpp"

#include "kardia/analysis/flags.hpp"
#include "kardia/analysis/loading.hpp"
#include "kardia/containers/encoding.hpp"
#include "kardia/protocol/summaries.hpp"
#include "kardia/protocol/table_kinds.hpp"

namespace kardia {
namespace {

// Without the rounding noise of beat times, so that the same beats in another format have the same hash.
void add_digest(const LoadedRecording& loaded, Table& digests) {
  const Beats& beats = loaded.recording.beats;
  Numbers sampled;
  Seed hash = beats.size();
  for (std::size_t i = 0; i < beats.size(); i += beats.size() / 64 + 1) {
    if (beats.status[i] != Status::gap) sampled.push_back(beats.length_ms[i]);
    hash = derive_seed(hash, static_cast<std::uint64_t>(std::llround(100 * beats.length_ms[i])));
  }
  digests.add_row(loaded.identity, loaded.recording.signal ? loaded.recording.kind : "",
                  median(std::move(sampled)), fmt::format("{:016x}", hash));
}

void add_methods(const LoadedRecording& loaded, const Remarks& remarks, Table& methods) {
  const Beats& beats = loaded.recording.beats;
  for (const auto& [method, count] : remarks.methods) methods.add_row(loaded.identity, method, real(count));
  for (const auto& [epoch, length_s] : remarks.epoch_lengths_s)
    if (!std::isnan(length_s))
      methods.add_row(loaded.identity, std::string(epoch_length_prefix) + epoch, length_s);
  if (beats.are_rates) methods.add_row(loaded.identity, "heart_rates", 1.0);
  if (!beats.classes.empty() || beats.count(Status::abnormal_label) > 0)
    methods.add_row(loaded.identity, "labels", 1.0);
}

void add_quality(const LoadedRecording& loaded, const std::string& file, const Remarks& remarks,
                 const Protocol& protocol, SubjectResult& result) {
  const Recording& recording = loaded.recording;
  const std::size_t kept = recording.beats.count(Status::kept);
  const std::size_t rejected = recording.beats.size() - kept;
  const bool is_excluded =
      protocol.artifacts && !recording.beats.are_rates && !qualifies(kept, rejected, *protocol.artifacts);
  Strings notes = recording.notes;
  notes.insert(notes.end(), remarks.warnings.begin(), remarks.warnings.end());
  if (is_excluded) {
    const std::size_t gaps = recording.beats.count(Status::gap);
    notes.insert(
        notes.begin(),
        fmt::format(
            "only {:.1f}% of the intervals were kept{}, and artifacts.min_qualified asks for over {:g}%; {}",
            100 * real(kept) / real(kept + rejected),
            gaps > 0 ? fmt::format(" (each of its {} gap(s) counts as a rejected one)", gaps) : "",
            100 * protocol.artifacts->min_qualified,
            protocol.artifacts->scope == ExclusionScope::epoch
                ? "only epochs and trials that qualify by themselves have values"
                : "it gives no values"));
  }
  const std::string place =
      protocol.beats.split_by.empty() ? file : fmt::format("{} ({})", file, join(loaded.identity, ", "));
  for (const std::string& note : notes) result.warnings.push_back(fmt::format("{}: {}", place, note));
  if (recording.signal)
    notes.insert(notes.begin(),
                 fmt::format("{} from {}", recording.signal->is_pulse ? "pulse intervals" : "beats",
                             recording.signal->origin));
  Strings flags;
  for (const Flag& flag : remarks.flags) {
    add_unique(flags, flag.name);
    result.tables[flags_table].add_row(loaded.identity, flag.condition, flag.name, flag.value, flag.note);
  }
  if (!flags.empty()) notes.push_back("flagged: " + join(flags, ", "));
  result.tables[quality_table].add_row(loaded.identity, file, recording.format, recording.unit, real(kept),
                                       real(rejected), real(kept) / real(kept + rejected),
                                       recording.beats.duration_s(), is_excluded ? "excluded" : "ok",
                                       join(notes, "; "));
}

Tables empty_tables(const SubjectJob& job) {
  Tables tables;
  for (const std::string& name : job.tables) tables[name] = Table(table_kind(name).columns(job.factors));
  if (job.is_stored && calls_for_wide_trials(job.protocol))
    tables[trials_table] = Table(trial_columns(job.protocol, job.factors));
  return tables;
}

// Its files are not read, so they may be past reading. Returns false if no edit excludes it.
bool leave_out(const RecordingPlan& plan, SubjectResult& result) {
  const Edit* exclusion = plan.exclusion();
  if (exclusion == nullptr) return false;
  std::vector<Flag> flags;
  judge_plan(plan, flags);
  for (const Flag& flag : flags)
    result.tables[flags_table].add_row(result.id, plan.levels, flag.condition, flag.name, flag.value,
                                       flag.note);
  result.tables[quality_table].add_row(result.id, plan.levels, as_utf8(plan.beats), "", "", no_value,
                                       no_value, no_value, no_value, "excluded",
                                       exclusion->reason("an edit leaves it out"));
  return true;
}

// Returns the recording's views.
std::string add_recording(const RecordingPlan& plan, const SubjectJob& job, SubjectResult& result) {
  const std::string file = as_utf8(plan.beats);
  const Protocol& protocol = plan.settings_or(job.protocol);
  const LoadedRecording loaded =
      load_recording(result.id, plan, job.protocol, job.is_stored ? &result.inputs : nullptr);
  // Its own tables, so that a failure half-way leaves no rows.
  Tables tables = empty_tables(job);
  Remarks remarks = naming_file(file, [&] { return analyse_recording(loaded, protocol, tables); });
  judge_plan(plan, remarks.flags);
  std::string views =
      job.has_views ? naming_file(file, [&] { return describe_views(loaded, remarks.flags, protocol); }) : "";
  for (auto& [name, table] : tables) {
    if (result.tables[name].rows() == 0)
      result.tables[name] = std::move(table);
    else
      result.tables[name].append(table);
  }
  add_quality(loaded, file, remarks, protocol, result);
  add_digest(loaded, result.tables[digests_table]);
  add_methods(loaded, remarks, result.tables[methods_table]);
  return views;
}

}  // namespace

SubjectResult analyse_subject(const SubjectPlan& subject, const SubjectJob& job) {
  SubjectResult result{.id = subject.id, .tables = empty_tables(job)};
  for (const char* name : {quality_table, flags_table, digests_table, methods_table})
    result.tables[name] = Table(table_columns(name, job.factors));
  Table& quality = result.tables[quality_table];
  Strings views;
  for (const RecordingPlan& plan : subject.recordings) {
    try {
      if (!leave_out(plan, result)) views.push_back(add_recording(plan, job, result));
    } catch (const Error& error) {
      result.errors.push_back(as_utf8(error.what()));
      quality.add_row(subject.id, plan.levels, as_utf8(plan.beats), "", "", no_value, no_value, no_value,
                      no_value, "failed", result.errors.back());
    }
  }
  if (job.is_stored && !result.errors.empty()) result.inputs = hash_inputs(subject, job.protocol.folder);
  result.views = "[" + (job.has_views ? join(views, ",") : "") + "]";
  return result;
}

}  // namespace kardia
