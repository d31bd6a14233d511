// What the figures call a measure, and the order and the colours of levels.
const measureNames = new Map(
  Object.entries({
    n_intervals: "Kept intervals",
    n_rejected: "Rejected intervals",
    qualified: "Kept share of the intervals",
    coverage: "Kept share of the time",
    mean_ibi: "Mean interval",
    min_ibi: "Shortest interval",
    max_ibi: "Longest interval",
    mean_hr: "Mean heart rate",
    sdnn_index: "SDNN index",
    triangular_index: "HRV triangular index",
    total_power: "Total power",
    lf_norm: "LF / (LF + HF)",
    hf_norm: "HF / (LF + HF)",
    lf_hf: "LF/HF ratio",
    power_law_slope: "Power-law slope",
    sample_entropy: "Sample entropy",
    approximate_entropy: "Approximate entropy",
    rqa_rec: "Recurrence rate",
    rqa_det: "Determinism",
    rqa_line_mean: "Mean diagonal line",
    rqa_line_max: "Longest diagonal line",
    rqa_entropy: "Entropy of diagonal lines",
    rqa_lam: "Laminarity",
    deceleration_capacity: "Deceleration capacity",
    acceleration_capacity: "Acceleration capacity",
    porta_index: "Porta's index",
    guzik_index: "Guzik's index",
    median_ibi: "Median interval",
    mad_ibi: "MAD of the intervals",
    iqr_ibi: "IQR of the intervals",
    cv_ibi: "CV of the intervals",
    stress_index: "Stress index",
    turbulence_count: "Isolated ventricular beats",
    turbulence_onset: "Turbulence onset",
    turbulence_slope: "Turbulence slope",
    rsa_porges: "RSA, Porges–Bohrer",
    rsa_peak_valley: "RSA, peak to valley",
    rsa_breaths_skipped: "Skipped breaths",
    breathing_hz: "Breathing rate",
    crossover_beats: "Crossover",
    alpha_below: "α below the crossover",
    alpha_above: "α above the crossover",
    stationarity_p: "Stationarity p",
    stationarity_diff_p: "Stationarity p of the differences",
    fractal_model: "Fit of the fractal model",
    break_beats: "Break point",
    alpha_before_break: "α before the break",
    alpha_after_break: "α after the break",
    mfdfa_width: "Width of the singularity spectrum",
    n_trials: "Kept trials",
    n_dropped: "Dropped trials",
  }),
);
const measureEndings = Object.entries({
  _windows_mean: ", mean of windows",
  _windows_median: ", median of windows",
  _windows_sd: ", SD of windows",
  _mesor: ", MESOR",
  _amplitude: ", 24-hour amplitude",
  _acrophase: ", acrophase",
  _r2: ", R² of the fit",
  _spectral: " from the spectrum",
  _weighted_ratio: ", weighted ratio",
  _band_ratio: ", band ratio",
  _without_breathing: " without breathing",
  _se: ", standard error",
  _ci_low: ", lower limit",
  _ci_high: ", upper limit",
  _latency: ", latency",
});
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const inWords = (name) => capitalised(name.replaceAll("_", " "));

function measureName(measure) {
  if (measureNames.has(measure)) return measureNames.get(measure);
  const isScore = protocol.pcr.some((analysis) => Object.hasOwn(analysis.scores ?? {}, measure));
  if (isScore) return inWords(measure);
  if (/^(sdnn|rmssd|sdsd|sdann|sd[12]|tinn|pip|ials|pss|pas|csi|cvi|nn[\d.]+)$/.test(measure))
    return measure.toUpperCase();
  const band = Object.keys(protocol.hrv?.bands ?? {}).find((name) => [name, `${name}_peak`].includes(measure));
  if (band)
    return `${/^[uv]?[lmh]f$/.test(band) ? band.toUpperCase() : inWords(band)} ${band === measure ? "power" : "peak"}`;
  for (const [pattern, name] of [
    [/^pnn([\d.]+)$/, (ms) => `pNN${ms}`],
    [/^alpha_?(\d*)$/, (number) => `α${number}`],
    [/^mse_(\d+)$/, (scale) => `Sample entropy at scale ${scale}`],
    [/^mfdfa_h_(m?\d+)$/, (q) => `h(${q.replace("m", "−")})`],
    [/^symbolic_(\d[lu]?v)$/, (kind) => `${kind.toUpperCase()} patterns`],
  ])
    if (pattern.test(measure)) return name(pattern.exec(measure)[1]);
  const ending = measureEndings.find(([suffix]) => measure.endsWith(suffix));
  if (ending) return measureName(measure.slice(0, -ending[0].length)) + ending[1];
  return Object.hasOwn(protocol.dfa?.ranges ?? {}, measure) ? `α, ${measure}` : inWords(measure);
}

const measureTitle = (measure, unit) => withUnit(measureName(measure), unit);

function phasicName(measure, unit) {
  const quantity = unit === "bpm" ? "heart rate" : "heart period";
  const names = { change: `Change in ${quantity}`, level: capitalised(quantity), baseline: `Baseline ${quantity}` };
  return names[measure] ?? measureName(measure);
}

const factorTitles = new Map([
  ["time_s", "Time from the event (s)"],
  ["start_s", "Start of the window (s)"],
  ["frequency_hz", "Frequency (Hz)"],
  ["hour", "Clock hour"],
]);
const factorTitle = (factor) => factorTitles.get(factor) ?? inWords(factor);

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

const isNumeric = (level) => String(level).trim() !== "" && Number.isFinite(Number(level));
const conditionLists = [
  ...protocol.pcr.map(({ conditions }) => (Array.isArray(conditions) ? conditions : Object.keys(conditions))),
  protocol.epochs.map((epoch) => epoch.name),
];

function orderedLevels(factor, levels) {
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
const palette = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#000000", "#999933"];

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
function coloursOf(groups) {
  const own = groups.map((group) => levelColours.get(group));
  if (groups.length > palette.length) return own.map((colour, i) => colour ?? palette[i % palette.length]);
  const free = palette.filter((colour) => !own.includes(colour));
  return own.map((colour, i) => (colour && own.indexOf(colour) === i ? colour : free.shift()));
}
