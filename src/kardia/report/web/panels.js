// Figures with a panel for each level of a factor.
import { extent, study, unique } from "./elements.js";
import { factorTitle, isNumeric, orderedLevels } from "./names.js";

const mostPanels = 12;
export const isBetween = (factor) => study.factors.includes(factor) && !study.within_factors.includes(factor);
export const designFactors = [...study.factors.filter(isBetween), ...study.within_factors, "condition"];

function countInWords(counts) {
  const [low, high] = extent(counts);
  return low === high ? `n = ${low}` : `n = ${low}–${high}`;
}

// One n if the colours of a panel agree in it, and otherwise one for each.
export function countsOfPanel(rows, colourOf, groups, hasGroups) {
  if (rows.length === 0) return "n = 0";
  const parts = groups
    .map((group) => [group, rows.filter((row) => colourOf(row) === group).map((row) => row.n)])
    .filter(([, counts]) => counts.length > 0);
  if (parts.length > 4 || unique(parts.map(([, counts]) => countInWords(counts))).length <= 1)
    return countInWords(rows.map((row) => row.n)) + (hasGroups ? " in each group" : "");
  return parts.map(([group, counts]) => `${group} ${countInWords(counts)}`).join(", ");
}

// Lets the reader say which factor is colour and which are panels; of any other, one level is chosen. Nothing is
// ever pooled. `across` is a factor that lies along the x axis, and `note` goes into each panel's heading.
export function arrangement(rows, factors, controls, { across, usualColour, note } = {}) {
  const levels = new Map(
    factors.map((name) => [
      name,
      orderedLevels(
        name,
        rows.map((row) => row[name]),
      ),
    ]),
  );
  const varying = factors.filter((name) => levels.get(name).length > 1);
  const colour =
    varying.length > 0
      ? controls.choose("Colour", varying, varying.includes(usualColour) ? usualColour : varying[0])
      : factors.at(-1);
  const rest = varying.filter((name) => name !== colour && name !== across);
  const splits = [...rest.flatMap((a, i) => rest.slice(i + 1).map((b) => [a, b])), ...rest.map((name) => [name]), []]
    .filter((names) => names.reduce((count, name) => count * levels.get(name).length, 1) <= mostPanels)
    .map((names) => [names.join(" × ") || "none", names]);
  const split = new Map(splits).get(
    controls.choose(
      "Panels",
      splits.map(([label]) => label),
    ),
  );
  const fixed = Object.fromEntries(
    rest.filter((name) => !split.includes(name)).map((name) => [name, controls.choose(name, levels.get(name))]),
  );
  const cells = split.reduce(
    (partial, name) => partial.flatMap((cell) => levels.get(name).map((level) => ({ ...cell, [name]: level }))),
    [fixed],
  );
  const isIn = (row, cell) => Object.entries(cell).every(([name, level]) => row[name] === level);
  const colourOf = (row) => (colour === undefined ? undefined : row[colour]);
  const groups = levels.get(colour) ?? [];
  const hasGroups = [colour, across].some((name) => varying.includes(name) && isBetween(name));
  const lastCount = levels.get(split.at(-1))?.length ?? 1;
  // A level that does not explain itself is named with its factor.
  const labelOf = (name, level) => (isNumeric(level) || /^(yes|no|.)$/i.test(level) ? `${name} ${level}` : level);
  return {
    colour,
    cells,
    levels,
    isShown: (row) => isIn(row, fixed),
    place: (row) => ({ g: colourOf(row), panel: cells.findIndex((cell) => isIn(row, cell)) }),
    // The plot's own properties, from the summaries that it draws, each with its n.
    frame: (summaries) => ({
      groups,
      legendTitle: groups.some((group) => labelOf(colour, group) !== group) ? factorTitle(colour) : undefined,
      alwaysLegend: true,
      hasNoLegend: colour === across,
      columns: lastCount <= 4 ? lastCount : split.length === 1 && lastCount <= 6 ? 3 : 4,
      panels: cells.map((cell) => ({
        title: [note, ...Object.entries(cell).map(([name, level]) => labelOf(name, level))].filter(Boolean).join(" · "),
        counts: countsOfPanel(
          summaries.filter((row) => row.n > 0 && isIn(row, cell)),
          colourOf,
          groups,
          hasGroups,
        ),
      })),
    }),
  };
}

// Lays a Vega specification out as a grid. The panels share its scales, and so their axes.
export function inPanels(spec, plot, marksOf) {
  const columns = Math.min(plot.columns ?? 1, plot.panels.length);
  const rows = Math.ceil(plot.panels.length / columns);
  const [gap, heading] = [22, plot.panels.some((panel) => panel.title) ? 38 : 22];
  const [xAxis, yAxis] = spec.axes;
  const bare = (axis) => ({ ...axis, title: undefined, labels: false });
  // The texts are signals, since Vega compiles a mark's value, and then takes "constructor" for a name.
  const label = (signal, y, style) => ({
    type: "text",
    interactive: false,
    encode: { update: { text: { signal }, y: { value: y }, limit: { signal: "panelWidth + 16" }, ...style } },
  });
  const panelOf = ({ title, counts }, i) => ({
    type: "group",
    signals: [
      { name: "width", update: "panelWidth" },
      { name: "height", update: "panelHeight" },
      { name: "heading", value: title ?? "" },
      { name: "counts", value: counts ?? "" },
    ],
    data: spec.data.map(({ name }) => ({
      name: `${name} in panel`,
      source: name,
      transform: [{ type: "filter", expr: `!isValid(datum.panel) || datum.panel === ${i}` }],
    })),
    encode: {
      update: {
        x: { signal: `${i % columns} * (panelWidth + ${gap})` },
        y: { signal: `${heading} + ${Math.floor(i / columns)} * (panelHeight + ${heading + 14})` },
        width: { signal: "panelWidth" },
        height: { signal: "panelHeight" },
      },
    },
    axes: [
      {
        ...(i + columns >= plot.panels.length ? xAxis : bare(xAxis)),
        tickCount: Math.max(4, xAxis.tickCount / columns),
      },
      i % columns === 0 ? yAxis : bare(yAxis),
    ],
    marks: [
      label("heading", -22, { fontSize: { value: 13 }, fontWeight: { value: "bold" }, fill: { value: "#1d2733" } }),
      label("counts", -7, { fontSize: { value: 11 }, fill: { value: "#5b6876" } }),
      ...marksOf((name) => `${name} in panel`, i % columns === columns - 1),
    ],
  });
  const ranges = { x: [0, { signal: "panelWidth" }], y: [{ signal: "panelHeight" }, plot.headroom ?? 0] };
  return {
    ...spec,
    height: spec.height + heading + (rows - 1) * (200 + heading + (plot.headroom ?? 0)),
    // Fitting would change the two sides by different amounts.
    ...(plot.isSquare ? { autosize: "pad", width: 290, height: 290 + heading } : {}),
    signals: [
      ...spec.signals,
      { name: "panelWidth", update: `(width - ${gap * (columns - 1)}) / ${columns}` },
      { name: "panelHeight", update: `(height - ${rows * (heading + 14) - 14}) / ${rows}` },
    ],
    scales: spec.scales.map((scale) => ({ ...scale, range: ranges[scale.name] ?? scale.range })),
    axes: [],
    marks: plot.panels.map(panelOf),
  };
}
