// The design, and what was lost on the way. The counts come from every subject.
import { incidentCount, incidentName, incidentsByKind } from "./attention.js";
import { card, element, groupBy, notice, plainColumn, protocol, sortableTable, study, unique } from "./elements.js";
import { orderedLevels } from "./names.js";

export const cardWithId = (id, ...content) => Object.assign(card(...content), { id });

// A row for each combination of levels, and a column for the recordings, each epoch and each response.
export function designCard() {
  const factors = study.factors.length;
  const cells = study.outcome.cells.map(({ key, count }) => ({
    levels: key.slice(0, factors),
    what: key.slice(factors),
    count,
  }));
  const orders = study.factors.map((factor, i) => orderedLevels(factor, unique(cells.map((cell) => cell.levels[i]))));
  const rows = [...groupBy(cells, (cell) => JSON.stringify(cell.levels)).values()];
  const rank = (row, i) => orders[i].indexOf(row[0].levels[i]);
  rows.sort((a, b) => orders.map((_, i) => rank(a, i) - rank(b, i)).find(Boolean) ?? 0);
  const countColumns = unique(cells.map((cell) => JSON.stringify(cell.what))).map((key) => {
    const [kind, analysis, condition] = JSON.parse(key);
    const value = (row) => row.find((cell) => JSON.stringify(cell.what) === key)?.count ?? 0;
    return {
      title: {
        recording: "recordings",
        epoch: `epoch ${condition}`,
        windows: `windows of ${condition}`,
        response: `${analysis}: ${condition}`,
      }[kind],
      value,
      // A row's first cell counts its recordings.
      show: (row) => element("span", { className: value(row) < row[0].count ? "reduced" : "" }, String(value(row))),
    };
  });
  const levelColumns = study.factors.map((title, i) => ({ title, value: (row) => row[0].levels[i] || "(no level)" }));
  const within = study.within_factors;
  return cardWithId(
    "design",
    "Design",
    sortableTable([...levelColumns, ...countColumns], rows),
    element(
      "p",
      { className: "caption" },
      countColumns.length > 1
        ? "Under each epoch or response is n, the number of subjects who have values there. It is orange where some recordings gave none. A single measure may have fewer. "
        : "",
      cells.some(({ what }) => what[0] === "windows")
        ? "Each window qualifies by itself, so windows and daily profiles may have subjects that their epoch lacks. "
        : "",
      within.length > 0 ? `Within subjects: ${within.join(", ").replace(/, ([^,]*)$/, " and $1")}.` : "",
    ),
  );
}

function lossRows() {
  const some = (names, count) => names.slice(0, 6).join("; ") + (count > 6 ? `; and ${count - 6} more` : "");
  const ofKind = (kind, what) => ({
    what,
    count: incidentCount(kind),
    who: some((incidentsByKind.get(kind) ?? []).map(incidentName), incidentCount(kind)),
  });
  const excluded = [protocol.subjects.exclude ?? []].flat();
  return [
    { what: "Subjects named in subjects.exclude", count: excluded.length, who: excluded.join("; ") },
    {
      what: "Subjects without results yet",
      count: study.planned - study.subjects,
      who: "run.json lists them as missing",
    },
    ofKind("missing_recording", "Recordings without a file"),
    ofKind("failed", "Recordings that failed"),
    ofKind("left_out", "Recordings left out by an edit"),
    ofKind("excluded", "Recordings with too few kept intervals"),
    {
      what: "Rejected intervals",
      count: study.outcome.rejected,
      who: `${Number(((100 * study.outcome.rejected) / study.outcome.intervals).toPrecision(2))}% of ${study.outcome.intervals}`,
    },
    ofKind("empty_epoch", "Epochs without values"),
    ofKind("empty_response", "Conditions without a response"),
    ...study.tests.flatMap((test) => test.losses),
  ].filter((row) => row.count > 0);
}

function trialsTable() {
  const conditionOf = ({ key }) => JSON.stringify(key.slice(0, 2));
  const reasons = groupBy(study.outcome.drop_reasons, conditionOf);
  const rows = [...groupBy(study.outcome.trials, conditionOf)].map(([condition, counts]) => {
    const count = (fate) => counts.find(({ key }) => key[2] === fate)?.count ?? 0;
    const why = (reasons.get(condition) ?? []).map(({ key, count }) => `${count} ${key[2]}`).join("; ");
    return {
      analysis: counts[0].key[0],
      condition: counts[0].key[1],
      trials: count("kept") + count("dropped"),
      kept: count("kept"),
      dropped: count("dropped"),
      why: why || (count("dropped") > 0 ? "not stored, since output.tables leaves out pcr_trials" : ""),
    };
  });
  if (rows.length === 0 && protocol.pcr.length > 0 && protocol.output.tables)
    return notice("Lost trials are not counted here, since output.tables leaves out pcr and pcr_trials.");
  if (rows.length === 0) return null;
  return Object.assign(sortableTable(Object.keys(rows[0]).map(plainColumn), rows), { id: "trial-losses" });
}

export function lossesCard() {
  const rows = lossRows();
  const columns = [
    plainColumn("what"),
    { title: "number", value: (row) => row.count },
    { title: "which", value: (row) => row.who },
  ];
  return cardWithId(
    "losses",
    "Lost on the way",
    rows.length > 0
      ? sortableTable(columns, rows)
      : element("p", { className: "all-clear" }, "No subject, recording or epoch was lost."),
    trialsTable(),
  );
}
