// What the figures call a measure, and the order and the colours of levels.
import { protocol, rowsOf, study, unique, withUnit } from "./elements.js";

const measureLabels = new Map(study.labels.measures);
const keyLabels = new Map(study.labels.keys);
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const inWords = (name) => capitalised(name.replaceAll("_", " "));

export const measureName = (measure) => measureLabels.get(measure) ?? inWords(measure);
export const measureTitle = (measure, unit) => withUnit(measureName(measure), unit);
export const phasicName = (measure, unit) => measureLabels.get(`${measure} (${unit})`) ?? measureName(measure);
export const factorTitle = (factor) => keyLabels.get(factor) ?? inWords(factor);

// Whole words only, since "pregnant" and "posture" say nothing of time.
function stageOf(level) {
  const words = String(level)
    .toLowerCase()
    .replace(/follow[ _-]?up/, "followup")
    .replace(/(pre|post)(test|treatment|training|intervention|op)/, "$1")
    .split(/[^a-z]+/);
  const stages = { baseline: -2, pre: -1, before: -1, post: 1, after: 1, followup: 2, fu: 2 };
  return Object.entries(stages).find(([word]) => words.includes(word))?.[1] ?? 0;
}

export const isNumeric = (level) => String(level).trim() !== "" && Number.isFinite(Number(level));
const conditionLists = [
  ...protocol.pcr.map(({ conditions }) => (Array.isArray(conditions) ? conditions : Object.keys(conditions))),
  protocol.epochs.map((epoch) => epoch.name),
];

export function orderedLevels(factor, levels) {
  const own = unique(levels);
  if (factor === "condition") {
    const listed = conditionLists.find((list) => own.every((level) => list.includes(level))) ?? conditionLists.flat();
    return unique([...listed.filter((level) => own.includes(level)), ...own]);
  }
  if (own.every(isNumeric)) return own.sort((a, b) => a - b);
  const listed = new Map(Object.entries(study.level_order)).get(factor) ?? [];
  return own.sort(
    (a, b) =>
      stageOf(a) - stageOf(b) ||
      listed.indexOf(a) - listed.indexOf(b) ||
      String(a).localeCompare(String(b), "en", { numeric: true }),
  );
}

// Okabe and Ito's colours, which colour-blind readers can tell apart.
export const palette = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#000000", "#999933"];

// The levels of different factors differ in colour too, as far as the palette reaches.
function studyColours() {
  const recordings = rowsOf(study.tables.quality);
  const levelsOfFactor = (factor) => orderedLevels(factor, recordings.map((row) => row[factor]).filter(Boolean));
  // The clearest colours go to what figures colour at first: the conditions of a response, and then the groups.
  const factors = [...study.factors].sort(
    (a, b) => study.within_factors.includes(a) - study.within_factors.includes(b),
  );
  const colours = new Map();
  let next = 0;
  for (const levels of [...conditionLists.slice(0, -1), ...factors.map(levelsOfFactor), conditionLists.at(-1)]) {
    for (const level of levels.filter((name) => !colours.has(name))) {
      const taken = new Set(levels.map((name) => colours.get(name)));
      while (taken.size <= palette.length && taken.has(palette[next % palette.length])) next++;
      colours.set(level, palette[next++ % palette.length]);
    }
  }
  return colours;
}
const levelColours = studyColours();

// What is no level of the study takes a colour that the figure has left.
export function coloursOf(groups) {
  const own = groups.map((group) => levelColours.get(group));
  if (groups.length > palette.length) return own.map((colour, i) => colour ?? palette[i % palette.length]);
  const free = palette.filter((colour) => !own.includes(colour));
  return own.map((colour, i) => (colour && own.indexOf(colour) === i ? colour : free.shift()));
}
