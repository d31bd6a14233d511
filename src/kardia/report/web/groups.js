// The figures of the whole study.
const betweenFactors = study.factors.filter((name) => !study.within_factors.includes(name));
const conditionKeys = protocol.epochs.length > 1 || study.factors.length === 0 ? ["condition"] : [];
const groupName = (row) => levelsOf(row, [...study.factors, ...conditionKeys]);

// Too many curves hide each other, so beyond four the reader picks levels, of the condition first.
function narrowed(rows, controls) {
  const keys = [...conditionKeys, ...study.within_factors];
  let kept = rows;
  for (const key of keys) {
    if (unique(kept.map(groupName)).length <= 4 || (key === keys.at(-1) && betweenFactors.length === 0)) break;
    const level = controls.choose(key, unique(kept.map((row) => row[key])));
    kept = kept.filter((row) => row[key] === level);
  }
  return kept;
}

function sampledMeasures() {
  const sampled = new Set(study.sampled);
  return rowsOf(study.tables.measures).filter((row) => sampled.has(row.subject) && row.value !== null);
}

function measurePlot(rows, means, controls, usual) {
  const measure = controls.choose("Measure", unique(means.map((row) => row.measure)), usual);
  const [own, mean] = [rows, means].map((all) => all.filter((row) => row.measure === measure));
  const keys = [...betweenFactors, ...study.within_factors, ...conditionKeys];
  const place = (row) => ({ x: levelsOf(row, keys), g: levelsOf(row, betweenFactors) });
  const domain = unique([...groupBy(mean, (row) => place(row).g).values()].flat().map((row) => place(row).x));
  const spread = Math.min(14, 90 / domain.length);
  const rank = new Map(study.sampled.map((id, i) => [id, i]));
  const points = own.map((row) => ({
    ...place(row),
    y: row.value,
    s: row.subject,
    dx: spread * (((rank.get(row.subject) * 0.618) % 1) - 1),
    tip: `${row.subject}: ${shown(row.value)}`,
  }));
  const opacity = Math.max(0.08, Math.min(1, 30 / study.sampled.length));
  const summary = mean
    .filter((row) => row.mean !== null)
    .map((row) => ({ x: place(row).x, y: row.mean, dx: spread, tip: `mean ${shown(row.mean)}, n = ${row.n}`, row }));
  return {
    x: { title: keys.join(" · "), type: "point", domain },
    y: { title: withUnit(measure, mean[0].unit) },
    layers: [
      {
        name: "joins",
        mark: "line",
        data: points.map(({ tip, ...point }) => point),
        style: { strokeWidth: 1, strokeOpacity: 0.35 * opacity },
      },
      { name: "points", mark: "symbol", data: points, style: { size: 32, fillOpacity: Math.max(0.3, 0.8 * opacity) } },
      {
        name: "intervals",
        mark: "rule",
        data: summary
          .filter(({ row }) => row.n > 2)
          .map(({ x, dx, row }) => ({ x, dx, y: row.ci_low, y2: row.ci_high })),
        style: { stroke: "#1d2733", strokeWidth: 1.8 },
      },
      {
        name: "means",
        mark: "symbol",
        data: summary.map(({ row, ...point }) => point),
        style: { fill: "#1d2733", shape: "diamond", size: 90 },
      },
    ],
    caption:
      "Each subject's points are joined. Black: the mean, with its 95% confidence interval from three subjects on.",
  };
}

function exponentPlane(rows, [first, second]) {
  const epochs = groupBy(
    rows.filter((row) => row.measure === first || row.measure === second),
    (row) => JSON.stringify([row.subject, groupName(row)]),
  );
  const points = [...epochs.values()]
    .filter((pair) => pair.length === 2)
    .map(([a, b]) => ({ x: a.value, y: b.value, g: groupName(a), tip: a.subject }));
  const marks = points.length > 0 ? noises.map(([text, alpha]) => ({ x: alpha, y: alpha, text })) : [];
  return {
    x: { title: first, padding: 40 },
    y: { title: second },
    layers: [
      { name: "points", mark: "symbol", data: points, style: { size: 50, fillOpacity: 0.75 } },
      { name: "noises", mark: "symbol", data: marks, style: { shape: "cross", size: 90, fill: "#1d2733" } },
      { name: "names", mark: "text", data: marks, style: { ...smallLabel, dy: -9, align: "center" } },
    ],
    caption: "One point an epoch. Crosses: the exponents of pure noises.",
  };
}

// Only the frequencies that all of a group's spectra have, so that the mean is of the same subjects throughout.
function meanSpectra(controls) {
  return [...groupBy(narrowed(rowsOf(study.averages.spectrum), controls), groupName)].flatMap(([g, rows]) => {
    const most = extent(rows.map((row) => row.n))[1];
    return rows.filter((row) => row.n === most).map((row) => ({ x: row.frequency_hz, y: row.mean, g }));
  });
}

function showGroups(main) {
  const cards = element("div", { className: "cards" });
  main.append(element("h1", {}, "Group figures"), ...studyNotices(), cards);
  const figures = [...groupBy(rowsOf(study.averages.pcr), (row) => row.analysis)].map(([analysis, rows], i) =>
    addFigure(cards, `mean-pcr-${i}`, `Phasic response: ${analysis}`, (controls) =>
      phasicPlot(
        rows,
        controls,
        (row) => levelsOf(row, [...study.factors, "condition"]),
        (row) => ({ y: row.mean, low: row.ci_low, high: row.ci_high }),
        "The mean over subjects, with its 95% confidence band.",
      ),
    ),
  );
  const [rows, means] = [sampledMeasures(), rowsOf(study.averages.measures)];
  const ranges = Object.keys(protocol.dfa.ranges ?? {});
  const featured = ["rmssd", ranges[0]].filter((name) => means.some((row) => row.measure === name));
  featured.forEach((usual, i) =>
    figures.push(
      addFigure(cards, `measures-${i}`, "By condition", (controls) => measurePlot(rows, means, controls, usual)),
    ),
  );
  if (study.averages.spectrum)
    figures.push(
      addFigure(cards, "mean-spectra", "Mean spectra", (controls) =>
        spectrumPlot(meanSpectra(controls), controls, "The mean over subjects."),
      ),
    );
  if (study.averages.scaling_pattern) {
    const points = (controls) =>
      narrowed(rowsOf(study.averages.scaling_pattern), controls).map((row) => ({
        x: row.log10_box,
        y: row.mean,
        g: groupName(row),
        ...(row.sd === null ? {} : { low: row.mean - row.sd, high: row.mean + row.sd }),
      }));
    figures.push(
      addFigure(cards, "mean-patterns", "Scaling patterns", (controls) =>
        patternPlot(points(controls), "Mean ± SD over subjects."),
      ),
    );
  }
  const meanOf = (row) => ({ y: row.mean, low: row.ci_low, high: row.ci_high, g: groupName(row) });
  const beatCurves = rowsOf(study.averages.beat_curves);
  const add = (isCalledFor, id, title, describe) => isCalledFor && figures.push(addFigure(cards, id, title, describe));
  add(protocol.dfa.multifractal, "mean-multifractal", "Multifractal DFA", (controls) =>
    multifractalPlot(narrowed(means, controls), meanOf),
  );
  add(protocol.hrv.multiscale_entropy, "mean-multiscale", "Entropy by scale", (controls) =>
    multiscalePlot(narrowed(means, controls), meanOf),
  );
  add(protocol.hrv.indices, "mean-capacity", "Deceleration and acceleration", (controls) =>
    capacityPlot(narrowed(beatCurves, controls), [controls.choose("Show", ["deceleration", "acceleration"])], meanOf),
  );
  add(protocol.hrv.turbulence, "mean-turbulence", "Turbulence", (controls) =>
    turbulencePlot(narrowed(beatCurves, controls), meanOf),
  );
  if (ranges.length > 1)
    figures.push(
      addFigure(cards, "exponent-plane", "The plane of two exponents", (controls) =>
        exponentPlane(narrowed(rows, controls), ranges),
      ),
    );
  [...groupBy(rowsOf(study.pairs), (row) => row.name)].forEach(([name, pairs], i) =>
    figures.push(...agreementFigures(cards, name, pairs, i)),
  );
  return Promise.all(figures);
}
