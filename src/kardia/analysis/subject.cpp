#include "kardia/analysis/subject.hpp"

#include "kardia/decode/encoding.hpp"
#include "kardia/input/events/alignment.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/protocol/table_kinds.hpp"

namespace kardia {
namespace {

void note_input(std::vector<InputFile>& inputs, const InputFile& input) {
  if (std::find(inputs.begin(), inputs.end(), input) == inputs.end()) inputs.push_back(input);
}

void note_companion(std::vector<InputFile>& inputs, const Path& folder, const std::string& file) {
  if (const auto companion = companion_file(folder / file))
    note_input(inputs, {as_utf8(Path(file).replace_filename(companion->filename()).native()),
                        hash_if_readable(*companion)});
}

// The hash is of the very bytes that are analysed, even if the file changes meanwhile.
Source open_input(const Path& folder, const std::string& file, std::vector<InputFile>* inputs) {
  Source source{folder / file, read_file(folder / file)};
  if (inputs == nullptr) return source;
  note_input(*inputs, {as_utf8(file), sha256(source.bytes)});
  note_companion(*inputs, folder, file);
  return source;
}

// Without the rounding noise of beat times, so that the same beats in another format have the same hash.
void add_digest(const LoadedRecording& loaded, Table& digests) {
  const Beats& beats = loaded.recording.beats;
  Numbers sampled;
  Seed hash = beats.size();
  for (std::size_t i = 0; i < beats.size(); i += beats.size() / 500 + 1) {
    if (beats.status[i] != Status::gap) sampled.push_back(beats.length_ms[i]);
    hash = derive_seed(hash, static_cast<std::uint64_t>(std::llround(100 * beats.length_ms[i])));
  }
  digests.add_row(loaded.identity, median(std::move(sampled)), fmt::format("{:016x}", hash));
}

void add_quality(const LoadedRecording& loaded, const std::string& file, const Remarks& remarks,
                 const Protocol& protocol, SubjectResult& result) {
  const Recording& recording = loaded.recording;
  const std::size_t kept = recording.beats.count(Status::kept);
  const std::size_t rejected = recording.beats.size() - kept;
  const bool is_excluded = protocol.artifacts && !qualifies(kept, rejected, *protocol.artifacts);
  Strings notes = recording.notes;
  notes.insert(notes.end(), remarks.warnings.begin(), remarks.warnings.end());
  if (is_excluded) {
    notes.insert(
        notes.begin(),
        fmt::format(
            "only {:.1f}% of the intervals were kept, and artifacts.min_qualified asks for over {:g}%; {}",
            100 * real(kept) / real(kept + rejected), 100 * protocol.artifacts->min_qualified,
            protocol.artifacts->scope == ExclusionScope::epoch
                ? "only epochs and trials that qualify by themselves have values"
                : "it gives no values"));
  }
  for (const std::string& note : notes) result.warnings.push_back(fmt::format("{}: {}", file, note));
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
  return tables;
}

// Returns the recording's views.
std::string add_recording(const RecordingPlan& plan, const SubjectJob& job, SubjectResult& result) {
  const std::string file = as_utf8(plan.beats);
  const LoadedRecording loaded =
      load_recording(result.id, plan, job.protocol, job.is_stored ? &result.inputs : nullptr);
  // Its own tables, so that a failure half-way leaves no rows.
  Tables tables = empty_tables(job);
  const Remarks remarks = naming_file(file, [&] { return analyse_recording(loaded, job.protocol, tables); });
  std::string views = job.is_stored ? describe_views(loaded, job.protocol) : "";
  for (auto& [name, table] : tables) {
    if (result.tables[name].rows() == 0)
      result.tables[name] = std::move(table);
    else
      result.tables[name].append(table);
  }
  add_quality(loaded, file, remarks, job.protocol, result);
  add_digest(loaded, result.tables[digests_table]);
  return views;
}

}  // namespace

LoadedRecording load_recording(const std::string& id, const RecordingPlan& plan, const Protocol& protocol,
                               std::vector<InputFile>* inputs) {
  if (!plan.problem.empty()) throw Error(plan.problem);
  LoadedRecording loaded{.identity = {id},
                         .recording = naming_file(plan.beats == "-" ? "standard input" : plan.beats, [&] {
                           return read_beats(open_input(protocol.folder, plan.beats, inputs), protocol.beats);
                         })};
  loaded.identity.insert(loaded.identity.end(), plan.levels.begin(), plan.levels.end());
  if (plan.events) {
    loaded.events = naming_file(*plan.events, [&] {
      const EventFile file = read_events(open_input(protocol.folder, *plan.events, inputs), protocol.events);
      for (const std::string& note : file.notes)
        loaded.recording.notes.push_back(with_file_name(as_utf8(*plan.events), note));
      return align_events(file, protocol.events, loaded.recording);
    });
  }
  reject_artifacts(loaded.recording.beats, protocol.artifacts);
  return loaded;
}

SubjectResult analyse_subject(const SubjectPlan& subject, const SubjectJob& job) {
  SubjectResult result{.id = subject.id, .tables = empty_tables(job)};
  for (const char* name : {quality_table, flags_table, digests_table})
    result.tables[name] = Table(table_columns(name, job.factors));
  Table& quality = result.tables[quality_table];
  Strings views;
  for (const RecordingPlan& plan : subject.recordings) {
    try {
      views.push_back(add_recording(plan, job, result));
    } catch (const Error& error) {
      result.errors.push_back(as_utf8(error.what()));
      quality.add_row(subject.id, plan.levels, as_utf8(plan.beats), "", "", no_value, no_value, no_value,
                      no_value, "failed", result.errors.back());
    }
  }
  if (job.is_stored && !result.errors.empty()) result.inputs = hash_inputs(subject, job.protocol.folder);
  result.views = "[" + join(views, ",") + "]";
  return result;
}

std::string hash_if_readable(const Path& file) {
  try {
    return sha256(read_file(file));
  } catch (const Error&) {
    return {};
  }
}

std::vector<InputFile> hash_inputs(const SubjectPlan& subject, const Path& folder) {
  std::vector<InputFile> inputs;
  for (const RecordingPlan& plan : subject.recordings) {
    for (const auto& file : {std::optional(plan.beats), plan.events}) {
      if (!file) continue;
      note_input(inputs, {as_utf8(*file), hash_if_readable(folder / *file)});
      note_companion(inputs, folder, *file);
    }
  }
  return inputs;
}

}  // namespace kardia
