// What needs attention: the flags of the study, its failures and its exclusions, by kind.
// The gravest come first. Each has a title, and what it means.
const attentionKinds = new Map(
  Object.entries({
    failed: ["Recordings that failed", "These files could not be analysed, so they give no values at all."],
    missing_recording: [
      "Missing recordings",
      "The design calls for a recording that has no file. Find the file, or name the subject in subjects.exclude.",
    ],
    duplicate_recording: [
      "Duplicate recordings",
      "Two recordings hold the same beats. Check whether a file was copied.",
    ],
    excluded: [
      "Excluded recordings",
      protocol.artifacts?.scope === "recording"
        ? "Too few of their intervals were kept, so they give no values."
        : "Too few of their intervals were kept. An epoch or a trial that is clean by itself still counts.",
    ],
    irregular_rhythm: [
      "Irregular rhythm",
      "The rhythm looks like atrial fibrillation, in which HRV does not measure the nervous system. This is no diagnosis: have the ECG looked at.",
    ],
    unusual_rate: [
      "Unusual heart rate",
      "The rate is implausible, or far from that of the study. Check the file's unit.",
    ],
    events_outside: [
      "Events outside the recording",
      "The events and the beats may not share a clock. Check events.unit and events.offset_s.",
    ],
    similar_codes: [
      "Similar event codes",
      "A code that is not used nearly equals one that is. Correct the code, or list both.",
    ],
    noisy_signal: [
      "Noisy signal",
      "Over 10% of a raw recording is unusable. Look at the signal, or name another lead in signal.channel.",
    ],
    empty_epoch: [
      "Epochs without values",
      "The epoch was not found, or too little of it was kept. It is absent from averages and tests.",
    ],
    empty_response: [
      "Conditions without a response",
      "No trial, or too few, were left to average. The response is absent from averages and tests.",
    ],
    few_trials: [
      "Many dropped trials",
      "A condition lost over a quarter of its trials, so its average is less certain.",
    ],
    rejected: ["Many rejected intervals", "Over 5% of an epoch's intervals were rejected. Look at the tachogram."],
    gaps: [
      "Gaps",
      "Over 10% of an epoch's time has no kept interval. Decide whether what is left stands for the epoch.",
    ],
    rule_sensitive: [
      "The artifact rule matters",
      "The other artifact rule would change RMSSD by over 10%. One rule is rejecting true beats, or the other is keeping false ones.",
    ],
    left_out: ["Recordings left out by an edit", "Nothing needs doing. They are listed for the record."],
    edited: ["Corrected recordings", "Edits or overrides apply. Nothing needs doing: they are listed for the record."],
  }),
);
const incidentsByKind = groupBy(rowsOf(study.outcome.incidents), (row) => row.flag);
const incidentCount = (kind) => study.outcome.incident_counts[kind] ?? 0;

function incidentName(row) {
  const levels = [...study.factors.map((name) => row[name]), row.condition].filter(Boolean);
  return row.subject + (levels.length > 0 ? ` (${levels.join(", ")})` : "");
}

function incidentLink(row) {
  const hasPlace = viewIndex.has(row.subject) && !["missing_recording", "failed", "left_out"].includes(row.flag);
  return hasPlace ? element("a", { href: flagAddress(row) }, incidentName(row)) : incidentName(row);
}

function attentionGroup({ kind, title, meaning, count, entries, isOpen }) {
  const isRecord = ["left_out", "edited"].includes(kind);
  return element(
    "details",
    { id: `attention-${kind}`, className: isRecord ? "attention record" : "attention", open: isOpen && !isRecord },
    element(
      "summary",
      {},
      element("span", { className: "badge" }, String(count)),
      element("strong", {}, title),
      element("span", { className: "meaning" }, meaning),
    ),
    element(
      "div",
      { className: "scroll" },
      element(
        "table",
        {},
        entries.map(([place, note]) => element("tr", {}, element("td", {}, place), element("td", {}, note ?? ""))),
      ),
    ),
    entries.length < count
      ? element(
          "p",
          { className: "caption" },
          `The first ${entries.length} of ${count}. The result folder's tables have them all.`,
        )
      : null,
  );
}

function attentionCard() {
  const groups = unique([...attentionKinds.keys(), ...incidentsByKind.keys()])
    .filter((kind) => incidentsByKind.has(kind))
    .map((kind) => {
      const [title, meaning] = attentionKinds.get(kind) ?? [kind, ""];
      const entries = incidentsByKind.get(kind).map((row) => [incidentLink(row), row.note]);
      return { kind, title, meaning, count: incidentCount(kind), entries };
    });
  const failures = study.tests.filter((test) => test.failure).map((test) => [test.name, test.failure]);
  if (failures.length > 0) {
    const meaning = "The methods paragraph leaves them out.";
    groups.unshift({
      kind: "tests",
      title: "Tests without a result",
      meaning,
      count: failures.length,
      entries: failures,
    });
  }
  // Every kind should be in view on the first screen.
  const isOpen = groups.reduce((lines, group) => lines + 1 + group.entries.length, 0) <= 14;
  const remark = (text) => element("p", { className: "caption" }, text);
  const section = card(
    "What needs attention",
    groups.map((group) => attentionGroup({ ...group, isOpen })),
    groups.length === 0 && study.outcome.has_flags
      ? element("p", { className: "all-clear" }, "Nothing was flagged, and no recording failed or was excluded.")
      : null,
    groups.length > 0
      ? remark("A flag changes no value. Click a kind to list its cases, and a case to see it in its recording.")
      : null,
    study.outcome.has_flags
      ? null
      : remark("These results come from version 1.0.0, which raised no flags. Run the study again to have them."),
  );
  return Object.assign(section, { id: "attention" });
}
