// A figure for each statistical test.
// A test with a list of measures stands for one test of each.
function testNamed(name) {
  const single = (test) =>
    Array.isArray(test.measure)
      ? test.measure.map((measure) => ({ ...test, measure, name: `${test.name}.${measure}` }))
      : [test];
  return protocol.statistics.flatMap(single).find((test) => test.name === name);
}

function agreementFigures(cards, name, pairs, index) {
  const test = testNamed(name);
  const statistic = (wanted) =>
    rowsOf(study.statistics).find((row) => row.name === name && row.statistic === wanted).value;
  const transform = (test.transform ?? "none") === "none" ? "" : `${test.transform} `;
  const ownUnit = rowsOf(study.averages[test.table]).find((row) => row.measure === test.measure)?.unit;
  const unit = test.difference?.as === "percent" ? "%" : transform ? "" : ownUnit;
  const measure = (test.difference ? "Change in " : "") + transform + (test.measure ?? "value");
  const [first, second] = test.levels.map((level) => `${test.by[0]} ${level}`);
  const dots = (point) => ({
    name: "points",
    mark: "symbol",
    data: pairs.map((pair) => ({ ...point(pair), tip: pair.subject })),
    style: { size: 45, fillOpacity: 0.75 },
  });
  const ends = extent(pairs.flatMap((pair) => [pair.first, pair.second]));
  const limits = [
    ["bias", "bias"],
    ["loa_low", "−1.96 SD"],
    ["loa_high", "+1.96 SD"],
  ]
    .map(([key, text]) => ({ y: statistic(key), text }))
    .filter(({ y }) => y !== null);
  return [
    addFigure(cards, `agreement-${index}`, `Agreement: ${name}`, () => ({
      x: { title: withUnit(`${measure}, ${first}`, unit) },
      y: { title: withUnit(`${measure}, ${second}`, unit) },
      layers: [
        { name: "identity", mark: "line", data: ends.map((x) => ({ x, y: x })), style: faint },
        dots((pair) => ({ x: pair.first, y: pair.second })),
      ],
      caption: `Dashed: equality. r = ${shown(statistic("r"))}, concordance = ${shown(statistic("ccc"))}, n = ${pairs.length}.`,
    })),
    addFigure(cards, `bland-altman-${index}`, `Bland–Altman: ${name}`, () => ({
      x: { title: withUnit("Mean of the two", unit) },
      y: { title: withUnit(`${first} − ${second}`, unit) },
      layers: [
        ...levelLayers("limits", limits),
        dots((pair) => ({ x: (pair.first + pair.second) / 2, y: pair.first - pair.second })),
      ],
      caption: `Bias ${shown(statistic("bias"))}; limits of agreement ${shown(statistic("loa_low"))} to ${shown(statistic("loa_high"))}.`,
    })),
  ];
}
