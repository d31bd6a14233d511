// Each test as a journal prints it. A direction is stated only where the test is significant at 5%.
const apa = {
  number(value) {
    const size = Math.abs(value);
    const digits = size > 0 && size < 0.1 ? value.toPrecision(2) : value.toFixed(size >= 1000 ? 0 : 2);
    return digits.replace(/^-/, "−");
  },
  // What cannot exceed 1 has no leading zero.
  bounded: (value, digits = 2) =>
    (value < 0 && Number(value.toFixed(digits)) !== 0 ? "−" : "") + Math.abs(value).toFixed(digits).replace(/^0/, ""),
  exact: (value) => String(value).replace(/^-/, "−"),
  df: (value) => (Number.isInteger(value) ? String(value) : value.toFixed(2)),
  p(value) {
    if (value < 0.001) return "p < .001";
    if (value > 0.999) return "p > .999";
    return value < 0.05 && value >= 0.0495 ? "p < .05" : `p = ${apa.bounded(value, 3)}`;
  },
  interval(low, high, format = apa.number) {
    if (low === null && high === null) return null;
    return `95% CI ${low === null ? "(−∞" : `[${format(low)}`}, ${high === null ? "∞)" : `${format(high)}]`}`;
  },
  list: (items) => (items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : (items[0] ?? "")),
  parts: (...parts) => parts.filter(Boolean).join(", "),
};

// An axis has a capital where a sentence has none. Abbreviations and people's names keep theirs.
const measureInSentence = (measure) =>
  measureTitle(measure, "").replace(/^(?!Guzik|Porta)[A-Z](?=[a-z]+\b)/, (letter) =>
    letter.toLowerCase(),
  );

const levelInWords = (factor, level) =>
  factor === "measure" ? measureInSentence(level) : levelsInWords(factor, [level]);

function levelsInWords(factor, levels) {
  return factor === "time_s"
    ? `time ${apa.list(levels)} s`
    : `${factor} ${apa.list(levels.map((level) => `“${level}”`))}`;
}

// The measure's name and unit, as the test's table has them.
function testedMeasure(test) {
  const chosen = [test.measure ?? test.where?.measure ?? []].flat();
  const measure = chosen.length === 1 ? chosen[0] : null;
  const analyses = [test.where?.analysis ?? []].flat();
  const isResponse = test.table.startsWith("pcr");
  const units = unique(
    rowsOf(study.averages[test.table] ?? study.averages[isResponse ? "pcr" : "measures"])
      .filter((row) => row.measure === measure && (analyses.length === 0 || analyses.includes(row.analysis)))
      .map((row) => row.unit),
  );
  const unit = units.length === 1 ? prettyUnit(units[0] ?? "") : "";
  if (measure === null) {
    const curves = { spectrum: "spectral power", fluctuation: "fluctuation", scaling_pattern: "local exponent" };
    return { name: `the ${curves[test.table] ?? "value"}`, unit: "" };
  }
  if (test.table === "pcr_scores") return { name: `the score “${measure}”`, unit };
  const signal = { bpm: "heart rate", ms: "heart period", s: "heart period" }[unit] ?? "the response";
  const ofResponse = {
    change: `the change of ${signal} from baseline`,
    level: signal,
    baseline: `the baseline of ${signal}`,
  };
  return { name: (isResponse && ofResponse[measure]) || measureInSentence(measure), unit };
}

function asDifference(name, difference) {
  if (!difference) return name;
  const [first, second] = difference.levels.map((level) => levelInWords(difference.by, level));
  return difference.as === "percent"
    ? `the signed percentage change in ${name} (from ${second} to ${first})`
    : `the difference in ${name} (${first} minus ${second})`;
}

// A covariate or a partner that is a measure takes the test's difference, and not its transform.
function variableInWords(test, name) {
  const columns = [...study.factors, "trial", "onset_s", "time_s", "start_s", "end_s", "hour", "condition"];
  if ([protocol.subjects.covariates ?? []].flat().includes(name) || columns.includes(name.toLowerCase())) return name;
  return asDifference(measureInSentence(name), test.difference?.by === "measure" ? null : test.difference);
}

// The phrases that all of a test's sentences share.
function testWording(test) {
  const { name, unit: ownUnit } = testedMeasure(test);
  const transform = { ln: "the natural logarithm of ", log10: "the common logarithm of ", sqrt: "the square root of " }[
    test.transform
  ];
  const unit = test.difference?.as === "percent" ? "%" : transform || !ownUnit ? "" : ` ${ownUnit}`;
  const covariates = (test.covariates ?? []).map((covariate) => variableInWords(test, covariate));
  const [first, second] = test.levels.map((level) => levelInWords(test.by[0], level));
  return {
    what: asDifference((transform ?? "") + name, test.difference),
    amount: (value) => apa.number(value) + unit,
    unit,
    first,
    second,
    adjusted: covariates.length > 0 ? `adjusted for ${apa.list(covariates)}` : null,
    tail: { greater: "higher", less: "lower" }[test.tail],
    scope: Object.entries(test.where ?? {})
      .filter(([factor]) => factor !== "measure" && !(test.by.includes(factor) && wordingOfKinds[test.test].isByLevel))
      .map(([factor, levels]) => levelsInWords(factor, [levels].flat())),
  };
}

const isSignificantTerm = (term) => (term.p_holm ?? term.p_gg ?? term.p) < 0.05;
const higherOrLower = (sign) => (sign > 0 ? "higher" : "lower");
const pInWords = (term, words) =>
  apa.parts(
    apa.p(term.p_gg ?? term.p) + (words.tail ? " (one-tailed)" : ""),
    typeof term.p_holm === "number" && `Holm-adjusted ${apa.p(term.p_holm)}`,
  );
const meanInWords = (mean, sd, n, words) =>
  apa.parts(`M = ${words.amount(mean)}`, sd !== null && `SD = ${apa.number(sd)}`, n && `n = ${n}`);

// `sign` is 0 where the statistics do not tell the direction.
function comparisonInWords(term, words, sign, { between, than }) {
  const isSignificant = isSignificantTerm(term);
  if (words.tail) return `${words.what} was ${isSignificant ? "" : "not "}significantly ${words.tail} ${than}`;
  if (isSignificant && sign !== 0) return `${words.what} was significantly ${higherOrLower(sign)} ${than}`;
  return `${words.what} ${isSignificant ? "differed" : "did not differ"} significantly ${between}`;
}

function levelsCompared(term, words, sign) {
  const [first, second] = ["first", "second"].map(
    (level) =>
      `${words[level]} (${meanInWords(term[`mean_${level}`], term[`sd_${level}`], term[`n_${level}`], words)})`,
  );
  return comparisonInWords(term, words, sign, {
    between: `between ${first} and ${second}`,
    than: `for ${first} than for ${second}`,
  });
}

const tInWords = (kind, term, words) =>
  apa.parts(
    `${kind}t(${apa.df(term.df)}) = ${apa.number(term.t)}`,
    pInWords(term, words),
    `difference = ${words.amount(term.difference)}`,
    apa.interval(term.ci_low, term.ci_high),
    `${kind === "paired " ? "dz" : "d"} = ${apa.number(term.cohen_d)}`,
  );

// Pairs without a difference leave the ranking, and their number is not stored. So a W below its expectation for all
// pairs shows "lower" only if the test was exact, which means no such pairs, or if W is too small to be significantly
// high for any number of pairs. The means cannot stand in, since they may disagree with the ranks.
function signOfSignedRanks(term) {
  if (term.w > (term.n * (term.n + 1)) / 4) return 1;
  return !term.notes.p || term.w < 15 ? -1 : 0;
}

function anovaInWords(term, words, test) {
  const names = term.name.split(":");
  const isCovariate = (name) => (test.covariates ?? []).includes(name);
  const named = names.map((name) =>
    isCovariate(name) ? variableInWords(test, name) : name === "time_s" ? "time" : name,
  );
  const effect =
    names.length > 1
      ? `${named.join(" × ")} interaction`
      : `${isCovariate(term.name) ? "" : "main "}effect of ${named[0]}`;
  const isCorrected = term.epsilon < 1 - 1e-9;
  const [df1, df2] = [term.df1, term.df2].map((df) => apa.df(isCorrected ? df * term.epsilon : df));
  const isSignificant = isSignificantTerm(term);
  const statement = apa.parts(
    `the ${effect} on ${words.what}${words.adjusted && !isCovariate(term.name) ? `, ${words.adjusted},` : ""} was ${isSignificant ? "" : "not "}significant`,
    `F(${df1}, ${df2}) = ${apa.number(term.f)}`,
    pInWords(term, words),
    isCorrected && `Greenhouse–Geisser ε = ${apa.bounded(term.epsilon)}`,
    `partial η² = ${apa.bounded(term.partial_eta2)}`,
    `n = ${term.n}`,
  );
  const size = term.difference ?? term.slope ?? null;
  if (size === null) return statement;
  const interval = apa.interval(term.ci_low, term.ci_high);
  const contrast = term.notes.difference ?? term.notes.slope;
  if (isCovariate(names[0]))
    return `${statement}; ${apa.parts(`slope${contrast ? ` (for ${contrast})` : ""} = ${apa.number(size)}`, interval)}`;
  const estimate = apa.parts(`difference (${contrast}) = ${words.amount(size)}`, interval);
  const levels = contrast.split(" minus ").map((level) => levelInWords(term.name, level));
  if (!isSignificant || names.length > 1 || levels.length !== 2) return `${statement}; ${estimate}`;
  return `${statement}; values were ${higherOrLower(size)} for ${levels[0]} than for ${levels[1]}, ${estimate}`;
}

function correlationInWords(term, words, test) {
  const partial = words.adjusted ? "partial " : "";
  const symbol = { spearman: `Spearman's ${partial}rs`, within: "repeated-measures r" }[test.method] ?? `${partial}r`;
  const verdict = isSignificantTerm(term) ? (term.r > 0 ? "positively" : "negatively") : "not significantly";
  return apa.parts(
    `${words.what} was ${verdict} correlated with ${variableInWords(test, test.with)}${test.method === "within" ? " within subjects" : ""}`,
    words.adjusted,
    `${symbol}(${term.df}) = ${apa.bounded(term.r)}`,
    apa.interval(term.ci_low, term.ci_high, apa.bounded),
    pInWords(term, words),
    `n = ${term.n_subjects ?? term.n}`,
  );
}

function rocInWords(term, words) {
  const area = apa.parts(
    `AUC = ${apa.bounded(term.auc)}`,
    apa.interval(term.ci_low, term.ci_high, apa.bounded),
    `n = ${term.n}`,
  );
  const levels = `${words.first} from ${words.second}`;
  // An interval of no width comes of perfect separation, and says nothing of chance.
  if (term.ci_low === null || term.ci_low === term.ci_high)
    return `the area under the ROC curve for telling ${levels} by higher values of ${words.what} was ${apa.bounded(term.auc)}, n = ${term.n}, with no usable confidence interval`;
  if (term.ci_low <= 0.5 && term.ci_high >= 0.5)
    return `${words.what} did not tell ${levels} significantly better than chance, ${area}`;
  const statement = `${words.what} told ${levels}, with ${higherOrLower(term.auc - 0.5)} values for the former, ${area}`;
  if (term.auc < 0.5 || term.threshold === null) return statement;
  return `${statement}; at Youden's threshold of ${words.amount(term.threshold)}, sensitivity was ${apa.bounded(term.sensitivity)} and specificity ${apa.bounded(term.specificity)}`;
}

const agreementInWords = (term, words) =>
  apa.parts(
    `${words.what} had a bias of ${words.amount(term.bias)} (${words.first} minus ${words.second})`,
    `with 95% limits of agreement from ${apa.number(term.loa_low)} to ${words.amount(term.loa_high)}`,
    term.ccc !== null && `Lin's concordance = ${apa.bounded(term.ccc)}`,
    apa.interval(term.ccc_low, term.ccc_high, apa.bounded),
    term.icc2 !== null && `ICC(2,1) = ${apa.bounded(term.icc2)}`,
    term.p !== null && `r = ${apa.bounded(term.r)}, ${pInWords(term, words)}`,
    `n = ${term.n}`,
  );

function clusterInWords(term, words, test, whole) {
  if (term === whole) {
    const levels = { between: `between ${words.first} and ${words.second}` };
    return apa.parts(
      `${comparisonInWords(term, words, 0, levels)} in a cluster-based permutation test (${test.permutations ?? 5000} permutations, n = ${term.n})`,
      term.n_clusters === 0 ? "which found no cluster" : pInWords(term, words),
    );
  }
  const statistics = `sum of t = ${apa.number(term.mass)}, ${apa.p(term.p)}${"p_holm" in whole ? " before Holm's adjustment" : ""}`;
  const cluster = `the cluster ${term.start_s === term.end_s ? "at" : `from about ${apa.exact(term.start_s)} to`} ${apa.exact(term.end_s)} s`;
  return isSignificantTerm(whole) && isSignificantTerm(term)
    ? `in ${cluster}, ${words.what} was ${higherOrLower(term.mass)} for ${words.first} than for ${words.second}, ${statistics}`
    : `${cluster} gave no significant evidence of a difference, ${statistics}`;
}

// `needs` is the statistic without which a term has no result. `isByLevel`: its terms are the levels of `by`.
const wordingOfKinds = {
  describe: {
    needs: "mean",
    isByLevel: true,
    say: (term, words) =>
      `${words.what} had ${meanInWords(term.mean, term.sd, null, words)}, Mdn = ${words.amount(term.median)}, quartiles ${apa.number(term.q1)} and ${apa.number(term.q3)}, n = ${term.n}`,
  },
  one_sample_t: {
    isByLevel: true,
    say(term, words, test) {
      const mu = apa.exact(test.mu ?? 0) + words.unit;
      const described = { ...words, what: `${words.what} (${meanInWords(term.mean, term.sd, term.n, words)})` };
      return `${comparisonInWords(term, described, term.t, { between: `from ${mu}`, than: `than ${mu}` })}, ${tInWords("", term, words)}`;
    },
  },
  paired_t: { say: (term, words) => `${levelsCompared(term, words, term.t)}, ${tInWords("paired ", term, words)}` },
  welch_t: { say: (term, words) => `${levelsCompared(term, words, term.t)}, ${tInWords("Welch's ", term, words)}` },
  signed_rank: {
    say: (term, words) =>
      `${levelsCompared(term, words, signOfSignedRanks(term))} in a Wilcoxon signed-rank test, W = ${term.w}, ${pInWords(term, words)}`,
  },
  rank_sum: {
    say: (term, words) =>
      `${levelsCompared(term, words, term.w - (term.n_first * term.n_second) / 2)} in a Wilcoxon rank-sum test, W = ${term.w}, ${pInWords(term, words)}`,
  },
  individual: {
    say(term, words) {
      const levels = {
        between: `between ${words.first} and ${words.second}`,
        than: `for ${words.first} than for ${words.second}`,
      };
      return `${comparisonInWords(term, words, term.z, levels)}, difference = ${words.amount(term.difference)}, z = ${apa.number(term.z)}, ${pInWords(term, words)}`;
    },
  },
  anova: { say: anovaInWords },
  rm_anova: { say: anovaInWords },
  correlation: { isByLevel: true, say: correlationInWords },
  roc: { needs: "auc", say: rocInWords },
  agreement: { needs: "loa_low", say: agreementInWords },
  cluster: { say: clusterInWords },
};

// Each term of each test, by the test's name: its statistics, their notes, and why it has no result, if so.
const termsOfTests = new Map(
  [...groupBy(rowsOf(study.statistics), (row) => row.name)].map(([name, rows]) => [
    name,
    [...groupBy(rows, (row) => row.term ?? "")].map(([term, own]) => {
      const values = Object.fromEntries(own.map((row) => [row.statistic, row.value]));
      const notes = Object.fromEntries(own.map((row) => [row.statistic, row.note ?? ""]));
      const needed = wordingOfKinds[own[0].test].needs ?? "p";
      const hasResult = typeof values[needed] === "number";
      return {
        ...values,
        name: term,
        notes,
        failure: hasResult ? null : notes[needed] || notes.n || "it has no value",
      };
    }),
  ]),
);

// How many of what a term lacked, from the note of its n; null if nothing.
function droppedFromTerm(term) {
  const [, count, what] = /^(\d+) (.*)\(s\) dropped$/.exec(term.notes.n ?? "") ?? [];
  return count ? `${count} ${what}${count === "1" ? "" : "s"}` : null;
}

// A sentence for each term of the test.
function testSentences(name) {
  const test = { table: "measures", by: [], levels: [], ...testNamed(name) };
  const terms = termsOfTests.get(name) ?? [];
  const kind = wordingOfKinds[test.test];
  const words = testWording(test);
  return terms.map((term, index) => {
    if (term.failure)
      return `The test “${name}” of ${words.what} gave no result${term.name ? ` for “${term.name}”` : ""}: ${term.failure}.`;
    const isWholeAgain = index > 0 && ["anova", "rm_anova", "cluster"].includes(test.test);
    const factor = test.test === "individual" ? "subject" : kind.isByLevel && test.by[0];
    const scope = [...words.scope, ...(factor ? [levelInWords(factor, term.name)] : [])];
    const dropped = isWholeAgain ? null : droppedFromTerm(term);
    const misuse = /\d+ subject\(s\) are at both levels.*/.exec(term.notes.p ?? "");
    const text =
      (scope.length > 0 ? `For ${apa.list(scope)}, ` : "") +
      kind.say(term, words, test, terms[0]) +
      (dropped ? ` (${dropped} left out).` : ".") +
      (misuse ? ` Do not report this: ${misuse[0]}.` : "");
    // A symbol such as pNN50 or α1 keeps its case.
    return text.replace(/^[a-z-]+ /, (word) => word[0].toUpperCase() + word.slice(1));
  });
}
