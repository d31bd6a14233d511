#include "kardia/artifacts/edits.hpp"

#include <cmath>
#include <set>

#include "kardia/numeric/summary.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

// A beat may be added this far before the first or after the last.
constexpr double longest_extension_s = 5;

class EditedBeats {
 public:
  explicit EditedBeats(const Beats& original) : original_(original), is_deleted_(original.beat_s.size()) {}

  void remove(const Edit& edit) {
    const auto nearest = nearest_beat(edit.start_s);
    if (!nearest)
      fail(
          "{}: there is no beat to delete within 50 ms of {} s; take its time from the page that \"review\" "
          "writes",
          edit.place(), edit.start_s);
    is_deleted_[*nearest] = true;
  }

  void add(const Edit& edit) {
    const auto neighbour = added_.lower_bound(edit.start_s - edit_reach_s);
    if (nearest_beat(edit.start_s) ||
        (neighbour != added_.end() && *neighbour <= edit.start_s + edit_reach_s))
      fail("{}: there is a beat within 50 ms of {} s already; to move it, delete it too", edit.place(),
           edit.start_s);
    if (edit.start_s < original_.beat_s.front() - longest_extension_s ||
        edit.start_s > original_.beat_s.back() + longest_extension_s)
      fail("{}: {} s lies outside the beats, which run from {:.3f} to {:.3f} s; correct it", edit.place(),
           edit.start_s, original_.beat_s.front(), original_.beat_s.back());
    added_.insert(edit.start_s);
  }

  Beats result() const {
    std::vector<std::pair<double, std::size_t>> all;
    for (std::size_t i = 0; i < is_deleted_.size(); ++i)
      if (!is_deleted_[i]) all.emplace_back(original_.beat_s[i], i);
    for (const double time_s : added_) all.emplace_back(time_s, is_new);
    std::sort(all.begin(), all.end());
    if (all.size() < 2) fail("its edits leave no interval; use \"exclude\" to leave a recording out");
    Beats beats{.beat_s = {all.front().first}};
    for (std::size_t i = 1; i < all.size(); ++i) {
      const auto [start_s, first] = all[i - 1];
      const auto [end_s, last] = all[i];
      if (first != is_new && last == first + 1)
        beats.append(end_s, original_.length_ms[first], original_.status[first]);
      else
        beats.append(end_s, (end_s - start_s) * 1000,
                     status_of_new(start_s, end_s, is_abnormal(first) || is_abnormal(last)));
    }
    if (original_.classes.empty()) return beats;
    for (const auto& [time_s, beat] : all)
      beats.classes.push_back(beat == is_new ? BeatClass::normal : original_.classes[beat]);
    return beats;
  }

 private:
  static constexpr std::size_t is_new = SIZE_MAX;

  std::size_t first_from(double time_s) const {
    return static_cast<std::size_t>(
        std::lower_bound(original_.beat_s.begin(), original_.beat_s.end(), time_s) -
        original_.beat_s.begin());
  }

  std::optional<std::size_t> nearest_beat(double time_s) const {
    const auto distance = [&](std::size_t i) { return std::abs(original_.beat_s[i] - time_s); };
    std::optional<std::size_t> nearest;
    for (std::size_t i = first_from(time_s - edit_reach_s - time_slack_s);
         i < is_deleted_.size() && distance(i) <= edit_reach_s + 2 * time_slack_s; ++i)
      if (!is_deleted_[i] && (!nearest || distance(i) < distance(*nearest))) nearest = i;
    return nearest;
  }

  // Only intervals carry a status, so a beat counts as not normal if neither of its two is kept.
  bool is_abnormal(std::size_t beat) const {
    if (beat == is_new) return false;
    const Status before = beat > 0 ? original_.status[beat - 1] : Status::gap;
    const Status after = beat < original_.size() ? original_.status[beat] : Status::gap;
    return before != Status::kept && after != Status::kept &&
           (before == Status::abnormal_label || after == Status::abnormal_label);
  }

  // A new interval inherits a gap that it covers, and a flag that belongs to an interval and not to its
  // beats.
  Status status_of_new(double start_s, double end_s, bool has_abnormal_beat) const {
    Status status = has_abnormal_beat ? Status::abnormal_label : Status::kept;
    for (std::size_t i = std::max<std::size_t>(first_from(start_s), 1) - 1;
         i < original_.size() && original_.beat_s[i] <= end_s; ++i) {
      const double shared_s =
          std::min(end_s, original_.beat_s[i + 1]) - std::max(start_s, original_.beat_s[i]);
      if (shared_s < std::min(edit_reach_s, original_.length_ms[i] / 2000)) continue;
      if (original_.status[i] == Status::gap) return Status::gap;
      if (original_.status[i] == Status::abnormal_label && !is_abnormal(i) && !is_abnormal(i + 1))
        status = Status::abnormal_label;
    }
    return status;
  }

  const Beats& original_;
  std::vector<bool> is_deleted_;
  std::set<double> added_;
};

}  // namespace

void edit_beats(Beats& beats, std::span<const Edit> edits) {
  const auto changes_beats = [](const Edit& edit) {
    return edit.action == EditAction::add_beat || edit.action == EditAction::delete_beat;
  };
  if (std::none_of(edits.begin(), edits.end(), changes_beats)) return;
  EditedBeats edited(beats);
  for (const Edit& edit : edits)
    if (edit.action == EditAction::delete_beat) edited.remove(edit);
  for (const Edit& edit : edits)
    if (edit.action == EditAction::add_beat) edited.add(edit);
  beats = edited.result();
}

void edit_verdicts(Beats& beats, std::span<const Edit> edits) {
  std::set<double> added;
  for (const Edit& edit : edits)
    if (edit.action == EditAction::add_beat) added.insert(edit.start_s);
  const Numbers& beat_s = beats.beat_s;
  for (const Edit& edit : edits) {
    const bool keeps = edit.action == EditAction::keep;
    if (!keeps && edit.action != EditAction::reject) continue;
    bool has_match = false;
    auto i = static_cast<std::size_t>(
                 std::upper_bound(beat_s.begin() + 1, beat_s.end(), edit.start_s + time_slack_s) -
                 beat_s.begin()) -
             1;
    for (; i < beats.size() && beat_s[i] < edit.end_s - time_slack_s; ++i) {
      // A gap is no interval, unless someone has put the beats into it.
      const bool is_interval = beats.status[i] != Status::gap ||
                               (keeps && (added.contains(beat_s[i]) || added.contains(beat_s[i + 1])));
      const bool is_inside =
          beat_s[i] >= edit.start_s - time_slack_s && beat_s[i + 1] <= edit.end_s + time_slack_s;
      has_match = has_match || !keeps || (is_interval && is_inside);
      if (is_interval && (!keeps || is_inside)) beats.status[i] = keeps ? Status::kept : Status::edited;
    }
    if (!has_match)
      fail(
          "{}: no interval {} the span from {} to {} s, and the beats run from {:.3f} to {:.3f} s; correct "
          "it",
          edit.place(), keeps ? "lies wholly inside" : "overlaps", edit.start_s, edit.end_s, beat_s.front(),
          beat_s.back());
  }
}

void drop_trials(std::vector<Event>& events, std::span<const Edit> edits) {
  for (const Edit& edit : edits) {
    if (edit.action != EditAction::drop_trial) continue;
    double nearest_s = HUGE_VAL;
    for (Event& event : events) {
      if (std::abs(event.onset_s - edit.start_s) < std::abs(nearest_s - edit.start_s))
        nearest_s = event.onset_s;
      if (std::abs(event.onset_s - edit.start_s) <= edit_reach_s + time_slack_s)
        event.dropped = edit.reason("an edit dropped it");
    }
    if (std::abs(nearest_s - edit.start_s) > edit_reach_s + time_slack_s)
      fail("{}: no trial starts within 50 ms of {} s{}; take its onset_s from pcr_trials.csv", edit.place(),
           edit.start_s,
           events.empty() ? "" : fmt::format(", and the nearest event is at {} s", format_number(nearest_s)));
  }
}

}  // namespace kardia
