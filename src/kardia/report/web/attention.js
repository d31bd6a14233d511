// What needs attention: the flags of the study, its failures and its exclusions, by kind.
import { flagAddress } from "./addresses.js";
import { card, element, groupBy, rowsOf, study, unique, viewIndex } from "./elements.js";

export const concerns = new Map(study.concerns.map((concern) => [concern.kind, concern]));
export const incidentsByKind = groupBy(rowsOf(study.outcome.incidents), (row) => row.flag);
export const incidentCount = (kind) => study.outcome.incident_counts[kind] ?? 0;

export function incidentName(row) {
  const levels = [...study.factors.map((name) => row[name]), row.condition].filter(Boolean);
  return row.subject + (levels.length > 0 ? ` (${levels.join(", ")})` : "");
}

function incidentLink(row) {
  const hasPlace = viewIndex.has(row.subject) && concerns.get(row.flag)?.has_view;
  return hasPlace ? element("a", { href: flagAddress(row) }, incidentName(row)) : incidentName(row);
}

function attentionGroup({ kind, title, meaning, is_record: isRecord, count, entries, isOpen }) {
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

export function attentionCard() {
  const groups = unique([...concerns.keys(), ...incidentsByKind.keys()])
    .filter((kind) => incidentsByKind.has(kind))
    .map((kind) => {
      const entries = incidentsByKind.get(kind).map((row) => [incidentLink(row), row.note]);
      return { kind, title: kind, meaning: "", ...concerns.get(kind), count: incidentCount(kind), entries };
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
