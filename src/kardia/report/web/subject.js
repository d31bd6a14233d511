// One subject's view.
// A short recording's view leaves out what follows from its intervals. See analysis/views.cpp.
function completeView({ tachogram, epochs }) {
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

function poincarePlot(epoch, value) {
  const points = epoch.pairs_ms.flatMap((x, i) => (i % 2 ? [] : [{ x, y: epoch.pairs_ms[i + 1] }]));
  const [mean, across, along] = ["mean_ibi", "sd1", "sd2"].map(value);
  const ellipse =
    along === null
      ? []
      : Array.from({ length: 61 }, (_, i) => {
          const [a, b] = [along * Math.cos((i * Math.PI) / 30), across * Math.sin((i * Math.PI) / 30)];
          return { x: mean + (a - b) / Math.SQRT2, y: mean + (a + b) / Math.SQRT2 };
        });
  const isThinned = epoch.intervals > 2500;
  return {
    x: { title: "Interval (ms)", nice: true },
    y: { title: "Next interval (ms)" },
    isSquare: true,
    layers: [
      {
        name: "identity",
        mark: "line",
        data: points.length > 0 ? extent(epoch.pairs_ms).map((x) => ({ x, y: x })) : [],
        style: faint,
      },
      { name: "points", mark: "symbol", data: points, style: { size: isThinned ? 8 : 16, fillOpacity: 0.5 } },
      { name: "ellipse", mark: "line", data: ellipse, style: { stroke: palette[1], strokeWidth: 2 } },
    ],
    caption:
      (along === null ? "" : `The ellipse has SD1 = ${shown(across)} ms and SD2 = ${shown(along)} ms. `) +
      (isThinned ? "Points that lie close together are drawn once." : ""),
  };
}

function windowsPlot(rows, controls) {
  const names = unique(rows.map((row) => row.measure));
  if (names.length === 0) return "No epoch is as long as one window.";
  const measure = controls.choose(
    "Measure",
    names,
    [Object.keys(protocol.dfa.ranges ?? {})[0], "rmssd", names[0]].find((name) => names.includes(name)),
  );
  const chosen = rows.filter((row) => row.measure === measure);
  const { title, at } = timeAxis(extent(chosen.map((row) => row.end_s))[1]);
  let stretch = 0;
  const points = chosen.map((row, i) => {
    if (i > 0 && row.start_s - chosen[i - 1].end_s > 20 * (row.end_s - row.start_s)) stretch++;
    return { x: at((row.start_s + row.end_s) / 2), y: row.value, g: row.condition, s: stretch };
  });
  return {
    x: { title },
    y: { title: withUnit(measure, chosen[0].unit) },
    layers: [
      { name: "curve", mark: "line", data: points, style: { strokeWidth: 1.2 } },
      { name: "points", mark: "symbol", data: points.filter((point) => point.y !== null), style: { size: 12 } },
    ],
    caption: "Each point is the middle of a window. A window without a value leaves a break.",
    absence: chosen[0].note,
  };
}

function epochFigures(cards, epoch, tableOf) {
  const inEpoch = (name) => tableOf(name).filter((row) => row.condition === epoch.condition);
  const measures = inEpoch("measures");
  const value = (name) => measures.find((row) => row.measure === name)?.value ?? null;
  const absence = measures.at(-1)?.note;
  const figures = [];
  const add = (isCalledFor, id, title, describe) => isCalledFor && figures.push(addFigure(cards, id, title, describe));
  add(protocol.hrv.spectrum, "spectrum", "Spectrum", (controls) => ({
    ...spectrumPlot(
      inEpoch("spectrum").map((row) => ({ x: row.frequency_hz, y: row.value })),
      controls,
      inEpoch("spectrum")[0]?.note,
    ),
    absence,
  }));
  add(true, "poincare", "Poincaré plot", () => ({ ...poincarePlot(epoch, value), absence }));
  add(protocol.dfa, "fluctuation", "Fluctuation function", () =>
    fluctuationPlot(inEpoch("fluctuation"), value, epoch.intervals, absence),
  );
  add(protocol.dfa.pattern, "pattern", "Scaling pattern", () => ({
    ...patternPlot(
      inEpoch("scaling_pattern").map((row) => ({ x: row.log10_box, y: row.value })),
      "The local slope of log F.",
    ),
    absence,
  }));
  add(protocol.dfa, "steps", "DFA step by step", (controls) => stepsPlot(epoch.first_ms, controls));
  const own = (row) => ({ y: row.value });
  add(protocol.dfa.multifractal, "multifractal", "Multifractal DFA", () => multifractalPlot(measures, own));
  add(protocol.hrv.multiscale_entropy, "multiscale", "Entropy by scale", () => multiscalePlot(measures, own));
  add(protocol.hrv.recurrence, "recurrence", "Recurrence plot", () => ({
    ...recurrencePlot(epoch.first_ms, value("sdnn")),
    absence,
  }));
  add(protocol.hrv.indices, "capacity", "Deceleration and acceleration", () =>
    capacityPlot(inEpoch("beat_curves"), ["deceleration", "acceleration"], own),
  );
  add(protocol.hrv.turbulence, "turbulence", "Turbulence", () => turbulencePlot(inEpoch("beat_curves"), own));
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

async function showSubject(main, id, isStale) {
  const { tables, recordings } = await unpack(study.views[viewIndex.get(id)]);
  if (isStale()) return;
  const quality = rowsOf(tables.quality);
  const which = chooser(
    "recording",
    "Recording",
    quality.map((row) => levelsOf(row, study.factors)),
    showPage,
  );
  const chosen = quality.find((row) => levelsOf(row, study.factors) === which.value);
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
  const step = (by, text) => element("button", { onclick: () => moveBy(by), title: "Or use the arrow keys" }, text);
  const cards = element("div", { className: "cards" });
  const facts = recording
    ? `${chosen.file}: ${chosen.n_intervals} intervals kept and ${chosen.n_rejected} rejected, over ${shown(chosen.duration_s / 60)} minutes.`
    : chosen.file;
  main.replaceChildren(
    element(
      "div",
      { className: "bar" },
      element("h1", {}, `Subject ${id}${which.value && !which.node ? ` (${which.value})` : ""}`),
      which.node,
      condition.node,
      step(-1, "←"),
      `${viewIndex.get(id) + 1} of ${study.views.length}`,
      step(1, "→"),
    ),
    element("p", { className: "caption" }, facts),
    chosen.note ? notice(chosen.status === "ok" ? chosen.note : `${chosen.status}: ${chosen.note}`) : "",
    cards,
  );
  if (!recording) return;
  const figures = [addFigure(cards, "tachogram", "Tachogram", () => tachogramPlot(recording), true)];
  if (tables.windows)
    figures.push(
      addFigure(cards, "windows", "Over time", (controls) => windowsPlot(tableOf("windows"), controls), true),
    );
  [...groupBy(tableOf("pcr"), (row) => row.analysis)].forEach(([analysis, rows], i) => {
    const trials = rows
      .filter((row) => row.measure === "n_trials")
      .map((row) => `${row.condition} ${row.value}`)
      .join(", ");
    figures.push(
      addFigure(cards, `pcr-${i}`, `Phasic response: ${analysis}`, (controls) =>
        phasicPlot(
          rows,
          controls,
          (row) => row.condition,
          (row) => ({ y: row.value }),
          `The mean over trials: ${trials}.`,
        ),
      ),
    );
  });
  await Promise.all([
    ...figures,
    ...epochFigures(
      cards,
      recording.epochs.find((epoch) => epoch.condition === condition.value),
      tableOf,
    ),
  ]);
}
