// What needs attention, who was analysed, the statistics, the measures, and the methods.
import { subjectLink } from "./addresses.js";
import { attentionCard } from "./attention.js";
import { cardWithId, designCard, lossesCard } from "./design.js";
import {
  card, element, groupBy, notice, plainColumn, protocol, rowsOf, sortableTable, study, unique, withUnit,
} from "./elements.js";

const identityColumns = [
  { title: "subject", value: (row) => row.subject, show: (row) => subjectLink(row.subject) },
  ...study.factors.map(plainColumn),
];

export function studyNotices() {
  const notices = [];
  if (study.subjects < study.planned)
    notices.push(
      notice(`This study is incomplete: it has results for ${study.subjects} of ${study.planned} subjects.`),
    );
  if (study.views.length < study.subjects) {
    notices.push(
      notice(
        `This study is large, so the report has views of ${study.views.length} of its ${study.subjects} subjects, and prefers the ${study.flagged} flagged ones. To draw any other: kardia-cli report DIR --subject ID`,
      ),
    );
  }
  if (study.sampled.length < study.subjects) {
    notices.push(
      notice(
        `Tables list flagged subjects and an even sample of ${study.sampled.length}, and figures show that sample's points. Means, bands and statistics come from everyone.`,
      ),
    );
  }
  return notices;
}

function qualityTable(rows) {
  const rejected = (row) => (row.qualified === null ? null : 100 * (1 - row.qualified));
  const bar = (row) =>
    row.qualified === null
      ? ""
      : [
          element("span", { className: "share", style: `width:${Math.min(rejected(row) * 3, 90)}px` }),
          `${rejected(row).toFixed(1)}%`,
        ];
  return sortableTable(
    [
      ...identityColumns,
      {
        title: "status",
        value: (row) => row.status,
        show: (row) => element("span", { className: row.status }, row.status === "ok" ? "analysed" : row.status),
      },
      { title: "kept intervals", value: (row) => row.n_intervals },
      { title: "rejected", value: rejected, show: bar },
      { title: "minutes", value: (row) => row.duration_s && row.duration_s / 60 },
      plainColumn("file"),
      plainColumn("note"),
    ],
    rows,
  );
}

function measuresTable(rows) {
  const epochs = [
    ...groupBy(rows, (row) =>
      JSON.stringify([row.subject, ...study.factors.map((name) => row[name]), row.condition]),
    ).values(),
  ];
  const measures = (epochs[0] ?? []).map((first, i) => ({
    title: withUnit(first.measure, first.unit),
    value: (row) => row.all[i].value,
    hint: (row) => row.all[i].note,
  }));
  return sortableTable(
    [...identityColumns, plainColumn("condition"), ...measures],
    epochs.map((all) => ({ ...all[0], all })),
  );
}

// A row for each term of each test, under the statistics that its kind has.
function statisticsTables(rows) {
  return [...groupBy(rows, (row) => row.test)].map(([test, ofKind]) => {
    const terms = [...groupBy(ofKind, (row) => JSON.stringify([row.name, row.term])).values()];
    const columns = unique(ofKind.map((row) => row.statistic)).map((name) => ({
      title: name,
      value: (term) => term.find((row) => row.statistic === name)?.value,
    }));
    const labels = ["name", "term"]
      .filter((key) => ofKind.some((row) => row[key]))
      .map((key) => ({ title: key, value: (term) => term[0][key] }));
    const notes = { title: "note", value: (term) => unique(term.map((row) => row.note).filter(Boolean)).join("; ") };
    return card(`Statistics: ${test}`, sortableTable([...labels, ...columns, notes], terms));
  });
}

// Journals set the symbols of statistics in italics.
const withItalicSymbols = (sentence) =>
  sentence.split(/((?<=[ (])(?:M|SD|Mdn|n|p|t|F|r|rs|d|dz|z|W)(?=\(\d| [=<>] ))/).map((part, i) => {
    if (i % 2 === 0) return part;
    return ["rs", "dz"].includes(part)
      ? element("i", {}, part[0], element("sub", {}, part[1]))
      : element("i", {}, part);
  });

function sentencesCard() {
  if (study.tests.length === 0) return null;
  const mostShown = 15;
  const paragraph = (sentence) => element("p", {}, withItalicSymbols(sentence));
  const entries = study.tests.flatMap((test) => {
    const sentences = test.sentences.map(paragraph);
    const rest = sentences.splice(mostShown);
    const more = rest.length > 0 ? element("details", {}, element("summary", {}, `${rest.length} more`), rest) : null;
    return [element("dt", {}, test.name), element("dd", {}, sentences, more)];
  });
  return cardWithId(
    "sentences",
    "Results of the tests",
    element("dl", { className: "sentences" }, entries),
    element(
      "p",
      { className: "caption" },
      "“Significant” means p < .05, after Holm's adjustment where the test has a family. A difference is the first level minus the second.",
    ),
  );
}

export function showOverview(main) {
  const count = (number, label) => element("div", { className: "card" }, element("b", {}, String(number ?? 0)), label);
  const measures = rowsOf(study.tables.measures);
  main.append(
    element("h1", {}, "Overview"),
    ...studyNotices(),
    element(
      "div",
      { className: "counts" },
      count(study.subjects, "subjects"),
      count(study.outcome.statuses.ok, "recordings analysed"),
      count(study.outcome.statuses.excluded, "excluded, wholly or in part"),
      count(study.outcome.statuses.failed, "failed"),
    ),
    element(
      "div",
      { className: "cards" },
      attentionCard(),
      designCard(),
      lossesCard(),
      sentencesCard(),
      statisticsTables(rowsOf(study.statistics)),
      card("Recordings", qualityTable(rowsOf(study.tables.quality))),
      measures.length > 0
        ? card(
            "Measures",
            measuresTable(measures),
            element("p", { className: "caption" }, "Click a heading to sort. Point at an empty cell for its reason."),
          )
        : null,
    ),
  );
}

export function showMethods(main) {
  const [paragraph, ...references] = study.methods;
  main.append(
    element("h1", {}, "Methods"),
    element(
      "div",
      { className: "card prose" },
      element("p", { id: "methods" }, paragraph),
      element("h2", {}, "References"),
      element(
        "ul",
        {},
        references.map((text) => element("li", {}, text)),
      ),
      element(
        "details",
        {},
        element("summary", {}, "The protocol, with every default"),
        element("pre", { className: "scroll" }, JSON.stringify(protocol, null, 2)),
      ),
    ),
  );
}
