// One subject's view.
import { flagAddress } from "./addresses.js";
import { concerns } from "./attention.js";
import { addFigure } from "./charts.js";
import {
  average, card, chooser, element, extent, groupBy, levelsOf, notice, plainColumn, prettyUnit, protocol, rowsOf,
  shown, sortableTable, study, viewIndex,
} from "./elements.js";
import { patternPlot, phasicPlot, spectrumPlot } from "./figures.js";
import { fluctuationPlot, stepsPlot } from "./fractal.js";
import { currentSubject, followAddress, moveBy, showPage } from "./main.js";
import { capitalised } from "./names.js";
import { capacityPlot, multifractalPlot, multiscalePlot, recurrencePlot, turbulencePlot } from "./nonlinear.js";
import { dailyPlot, windowsPlot } from "./over_time.js";
import { drawnOccurrence, ellipseOf, occurrenceCount, poincarePlot } from "./poincare.js";
import { meanBeatPlot, stripPlot } from "./signal_views.js";
import { tachogramPlot, wholeTime } from "./tachogram.js";
import { Timeline } from "./zoom.js";

const noViewsText =
  "This result holds no views of the beats, so the tachogram, the Poincaré plot and the signal cannot be shown. " +
  "To store them, run the study again with output.report set to true.";

// See analysis/compact_numbers.hpp.
function compactNumbers(text) {
  const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const numbers = [];
  let [number, weight] = [0, 1];
  for (const character of text) {
    const digit = alphabet.indexOf(character);
    number += (digit % 32) * weight;
    weight *= 32;
    if (digit >= 32) continue;
    numbers.push(number);
    [number, weight] = [0, 1];
  }
  return numbers;
}

export function compactSeries(text) {
  let last = 0;
  return compactNumbers(text).map((code) => (last += code % 2 ? -(code + 1) / 2 : code / 2));
}

// Between two anchors, the rounded intervals are stretched to fit.
function expandTachogram({ lengths, runs, steps_a_ms, anchors_s, beats_an_anchor: stride }) {
  const length_ms = compactSeries(lengths).map((steps) => steps / steps_a_ms);
  const status = compactNumbers(runs).map((run) => String(run % 8).repeat(Math.floor(run / 8)));
  const onset_s = anchors_s.slice(0, -1).flatMap((anchor_s, k) => {
    const own = length_ms.slice(k * stride, (k + 1) * stride);
    const slack_s = (anchors_s[k + 1] - anchor_s) / own.length - average(own) / 1000;
    let next_s = anchor_s;
    return own.map((length) => (next_s += length / 1000 + slack_s) - length / 1000 - slack_s);
  });
  return { length_ms, onset_s, status: status.join("") };
}

// A short recording's view leaves out what follows from its intervals. See analysis/views.cpp.
function completeView({ tachogram, epochs }) {
  if (tachogram.lengths) Object.assign(tachogram, expandTachogram(tachogram));
  const { onset_s, length_ms, status } = tachogram;
  for (let i = onset_s.length; i < length_ms.length; i++) onset_s.push(onset_s[i - 1] + length_ms[i - 1] / 1000);
  for (const epoch of epochs.filter((one) => one.first_beat !== undefined)) {
    Object.assign(epoch, { pairs_ms: [], first_ms: [] });
    for (let i = epoch.first_beat; i < length_ms.length && epoch.first_ms.length < epoch.intervals; i++) {
      if (status[i] !== "0") continue;
      if (epoch.first_ms.length > 0 && status[i - 1] === "0") epoch.pairs_ms.push(length_ms[i - 1], length_ms[i]);
      epoch.first_ms.push(length_ms[i]);
    }
  }
}

async function unpack(view) {
  const bytes = Uint8Array.from(atob(view.packed), (character) => character.charCodeAt(0));
  const subject = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
  subject.recordings.forEach(completeView);
  return subject;
}

// `epoch` is the stored view, if the result has one.
function epochFigures(cards, condition, epoch, tables, tableOf) {
  const inEpoch = (name) => tableOf(name).filter((row) => row.condition === condition);
  const measures = inEpoch("measures");
  const value = (name) => measures.find((row) => row.measure === name)?.value ?? null;
  const absence = measures.at(-1)?.note;
  const figures = [];
  const add = (isCalledFor, id, title, describe) => isCalledFor && figures.push(addFigure(cards, id, title, describe));
  const ofOneOccurrence = (plot) =>
    typeof plot === "string" ? plot : { ...plot, caption: drawnOccurrence(epoch) + plot.caption, absence };
  add(tableOf("daily_profile").length > 0, "daily", "Daily profile", (controls) =>
    dailyPlot(inEpoch("daily_profile"), measures, controls),
  );
  add(protocol.hrv.spectrum, "spectrum", "Spectrum", (controls) => ({
    ...spectrumPlot(
      inEpoch("spectrum").map((row) => ({ x: row.frequency_hz, y: row.value })),
      controls,
      inEpoch("spectrum")[0]?.note,
    ),
    absence,
  }));
  add(epoch, "poincare", "Poincaré plot", () => ({ ...poincarePlot(epoch, value), absence }));
  add(protocol.dfa, "fluctuation", "Fluctuation function", () =>
    fluctuationPlot(inEpoch("fluctuation"), value, epoch?.intervals ?? value("n_intervals"), absence),
  );
  add(protocol.dfa.pattern, "pattern", "Scaling pattern", () => ({
    ...patternPlot(
      inEpoch("scaling_pattern").map((row) => ({ x: row.log10_box, y: row.value })),
      "The local slope of log F.",
    ),
    absence,
  }));
  add(protocol.dfa && epoch, "steps", "DFA step by step", (controls) =>
    ofOneOccurrence(stepsPlot(epoch.first_ms, controls)),
  );
  const own = (row) => ({ y: row.value });
  add(protocol.dfa.multifractal, "multifractal", "Multifractal DFA", () => multifractalPlot(measures, own));
  add(protocol.hrv.multiscale_entropy, "multiscale", "Entropy by scale", () => multiscalePlot(measures, own));
  add(protocol.hrv.recurrence && epoch, "recurrence", "Recurrence plot", () => {
    // SDNN follows from the ellipse, which is that of the drawn occurrence.
    const [, across, along] = ellipseOf(epoch, value);
    const isOwn = occurrenceCount(epoch) > 1 && along !== undefined;
    return ofOneOccurrence(
      recurrencePlot(epoch.first_ms, isOwn ? Math.hypot(across, along) / Math.SQRT2 : value("sdnn")),
    );
  });
  add(protocol.hrv.indices && tables.beat_curves, "capacity", "Deceleration and acceleration", () =>
    capacityPlot(inEpoch("beat_curves"), ["deceleration", "acceleration"], own),
  );
  add(protocol.hrv.turbulence && tables.beat_curves, "turbulence", "Turbulence", () =>
    turbulencePlot(inEpoch("beat_curves"), own),
  );
  if (measures.length > 0)
    cards.append(
      card(
        "Measures",
        sortableTable(
          [
            plainColumn("measure"),
            plainColumn("value"),
            { title: "unit", value: (row) => prettyUnit(row.unit) },
            plainColumn("note"),
          ],
          measures,
        ),
      ),
    );
  return figures;
}

function phasicFigures(cards, pcr) {
  return [...groupBy(pcr, (row) => row.analysis)].map(([analysis, rows], i) => {
    const trials = rows
      .filter((row) => row.measure === "n_trials")
      .map((row) => `${row.condition} ${row.value}`)
      .join(", ");
    return addFigure(cards, `pcr-${i}`, `Phasic response: ${analysis}`, (controls) =>
      phasicPlot(
        rows,
        controls,
        (row) => row.condition,
        (row) => ({ y: row.value }),
        `The mean over trials: ${trials}.`,
      ),
    );
  });
}

// A flag's place with room on either side. A long irregular stretch shows its start, beat by beat.
function rangeAround({ flag, start_s, end_s }) {
  const length_s = Math.min(concerns.get(flag)?.longest_shown_s ?? Infinity, end_s - start_s);
  const margin_s = Math.max(20, 0.15 * length_s);
  return [start_s - margin_s, start_s + length_s + margin_s];
}

// Flags that compare recordings are raised for the study, and are not in the subject's own table.
function flagsOf(id, own) {
  const addresses = own.map(flagAddress);
  const isNew = (row) => row.subject === id && concerns.get(row.flag)?.is_of_study && !addresses.includes(flagAddress(row));
  return [...own, ...rowsOf(study.outcome.incidents).filter(isNew)];
}

// `asked` is the flag of the address, and `cause` its place.
function flagList(rows, asked, cause) {
  if (rows.length === 0) return "";
  const item = (row) => {
    const href = flagAddress(row);
    const isAsked = asked !== null && href === flagAddress(asked);
    const where = [levelsOf(row, study.factors), row.condition === "all" ? "" : row.condition].filter(Boolean);
    // The address does not change if this flag is chosen again.
    const onclick = () => void (location.hash === href && followAddress());
    const place = cause
      ? ` The tachogram marks ${concerns.get(row.flag)?.place}.`
      : " It points to no one place in the recording.";
    return element(
      "li",
      { ariaCurrent: isAsked ? "true" : null },
      element("a", { href, onclick }, row.flag),
      `${where.length > 0 ? ` (${where.join(", ")})` : ""}: ${row.note}.`,
      isAsked ? element("b", {}, place) : null,
    );
  };
  return element("ul", { id: "subject-flags", ariaLabel: "The flags of this subject" }, rows.map(item));
}

function recordingFigures(cards, recording, cause, tables, tableOf) {
  const windows = tableOf("windows");
  const whole_s = recording ? wholeTime(recording.tachogram) : extent([0, ...windows.map((row) => row.end_s)]);
  const timeline = new Timeline(recording?.clock, whole_s, cause ? rangeAround(cause) : null);
  const figures = [];
  const add = (isCalledFor, ...figure) => isCalledFor && figures.push(addFigure(cards, ...figure));
  const signal = recording?.signal;
  add(recording, "tachogram", "Tachogram", (controls) => tachogramPlot(recording, timeline, cause, controls), true);
  add(
    tables.windows,
    "windows",
    "Over time",
    (controls) => windowsPlot(windows, recording?.epochs ?? [], timeline, controls),
    true,
  );
  add(signal, "strip", "Signal at the worst places", (controls) => stripPlot(signal, timeline, controls), true);
  add(signal, "mean-beat", "Mean beat", () => meanBeatPlot(signal));
  return figures;
}

function subjectBar(title, ...choosers) {
  const step = (by, text) => element("button", { onclick: () => moveBy(by), title: "Or use the arrow keys" }, text);
  const position = `${viewIndex.get(currentSubject) + 1} of ${study.views.length}`;
  return element(
    "div",
    { className: "bar" },
    element("h1", {}, title),
    choosers,
    step(-1, "←"),
    position,
    step(1, "→"),
  );
}

function showNoView(main, id) {
  const command = `kardia-cli report DIR${id === undefined ? "" : ` --subject ${id}`}`;
  main.replaceChildren(
    element("h1", {}, id === undefined ? "Subjects" : `Subject ${id}`),
    notice(
      id === undefined
        ? `This report holds no view of any subject. To add one, run "${command} --subject ID".`
        : `This report holds no view of this subject. If the result has the subject, "${command}" adds the view.`,
    ),
  );
}

// `flag` is {flag, condition, levels}, if the address names one.
export async function showSubject(main, id, flag, isStale) {
  if (!viewIndex.has(id)) return showNoView(main, id);
  const { tables, recordings } = await unpack(study.views[viewIndex.get(id)]);
  if (isStale()) return;
  const quality = rowsOf(tables.quality);
  const names = quality.map((row) => levelsOf(row, study.factors));
  const which = chooser("recording", "Recording", names, showPage);
  const chosen = quality[names.indexOf(which.value)];
  if (!chosen) return main.replaceChildren(subjectBar(`Subject ${id}`), notice("This subject has no recording."));
  const tableOf = (name) =>
    rowsOf(tables[name]).filter((row) => study.factors.every((factor) => row[factor] === chosen[factor]));
  const recording = recordings.find(({ identity }) =>
    study.factors.every((factor, i) => identity[i + 1] === chosen[factor]),
  );
  const condition = chooser(
    "epoch",
    "Epoch",
    protocol.epochs.map((epoch) => epoch.name),
    showPage,
  );
  const isHere = flag !== null && flag.levels.join(" · ") === which.value;
  const asked = isHere ? { ...chosen, flag: flag.flag, condition: flag.condition } : null;
  const cause = rowsOf(recording?.places).find((row) => row.flag === asked?.flag && row.condition === asked.condition);
  const wasRead = chosen.n_intervals !== null;
  const length =
    chosen.duration_s > 3 * 3600
      ? `${shown(chosen.duration_s / 3600)} hours`
      : `${shown(chosen.duration_s / 60)} minutes`;
  const facts = wasRead
    ? `${chosen.file}: ${chosen.n_intervals} intervals kept and ${chosen.n_rejected} rejected, over ${length}.`
    : chosen.file;
  const flags = flagsOf(id, rowsOf(tables.flags));
  // The list of flags says more than their names at the end of the note.
  const note = flags.length > 0 ? chosen.note.replace(/(^|; )flagged: [a-z_, ]+$/, "") : chosen.note;
  const placement = recording?.placement;
  const cards = element("div", { className: "cards" });
  main.replaceChildren(
    subjectBar(`Subject ${id}${which.value && !which.node ? ` (${which.value})` : ""}`, which.node, condition.node),
    element("p", { className: "caption" }, facts),
    placement ? element("p", { id: "placement", className: "caption" }, `${capitalised(placement)}.`) : "",
    note ? notice(chosen.status === "ok" ? note : `${chosen.status}: ${note}`) : "",
    flagList(flags, asked, cause),
    flag && !names.includes(flag.levels.join(" · "))
      ? notice(`The flag is for ${flag.levels.join(" · ")}, of which there is no recording. Another is shown.`)
      : "",
    wasRead && !recording ? notice(noViewsText) : "",
    cards,
  );
  if (!wasRead) return;
  const epoch = recording?.epochs.find((one) => one.condition === condition.value);
  await Promise.all([
    ...recordingFigures(cards, recording, cause, tables, tableOf),
    ...phasicFigures(cards, tableOf("pcr")),
    ...epochFigures(cards, condition.value, epoch, tables, tableOf),
  ]);
}
