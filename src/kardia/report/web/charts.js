// Turns a plain description of a plot into a Vega view, in a card with its controls and downloads.
//
// A plot is {x, y, layers, caption}. An axis is {title, and Vega's scale properties}. A layer is
// {name, mark, data, style}, and a datum has x, y, and any of x2, y2, g (its colour), s (its line), text and tip.
// It may also have a panel (its index in the plot's `panels`), a shift (in steps of a point scale), or in place of
// y a top (in pixels, within the plot's `headroom`).
import { chooser, element, extent, unique } from "./elements.js";
import { coloursOf, palette } from "./names.js";
import { inPanels } from "./panels.js";
import { enableZoom } from "./zoom.js";

export const liveViews = new Map();

function markOf(layer, plot, dashed, source) {
  const has = (field) => layer.data.some((datum) => datum[field] !== undefined);
  const update = {};
  for (const field of ["x", "x2", "y", "y2"]) if (has(field)) update[field] = { scale: field[0], field };
  if (has("dx")) update.x.offset = { field: "dx" };
  if (has("shift")) update.x.offset = { signal: `datum.shift * width / ${plot.x.domain.length}` };
  if (has("top")) update.y = { field: "top" };
  else if (!has("y")) Object.assign(update, { y: { value: 0 }, y2: { signal: "height" } });
  if (!has("x")) Object.assign(update, { x: { value: 0 }, x2: { signal: "width" } });
  const paint = ["line", "rule"].includes(layer.mark) ? "stroke" : "fill";
  update[paint] = has("g") ? { scale: "color", field: "g" } : { value: palette[0] };
  if (dashed && has("g") && layer.mark === "line") update.strokeDash = { scale: "dash", field: "g" };
  if (has("text")) update.text = { field: "text" };
  if (has("tip")) update.tooltip = { field: "tip" };
  for (const [property, value] of Object.entries(layer.style ?? {}))
    update[property] = value.signal ? value : { value };
  if (layer.mark === "text" && layer.style?.y) delete update.y2;
  const mark = {
    type: layer.mark,
    from: { data: source },
    encode: { update },
    clip: Boolean(plot.zooms || plot.clips),
    interactive: has("tip"),
    aria: false,
  };
  if (!["line", "area"].includes(layer.mark)) return mark;
  update.defined = { signal: "isValid(datum.y)" + (has("y2") ? " && isValid(datum.y2)" : "") };
  return {
    type: "group",
    from: { facet: { name: "part", data: source, groupby: ["g", "s"] } },
    encode: { update: { width: { signal: "width" }, height: { signal: "height" } } },
    marks: [{ ...mark, from: { data: "part" } }],
  };
}

function scaleOf(name, axis, layers) {
  const { title, ticks, ...given } = axis;
  const values = layers
    .flatMap((layer) => layer.data.flatMap((datum) => [datum[name], datum[name + "2"]]))
    .filter((value) => typeof value === "number");
  const [low, high] = extent(values);
  const domain = low < high ? [low, high] : [low - (Math.abs(low) / 10 || 1), low + (Math.abs(low) / 10 || 1)];
  const usual =
    axis.type === "point"
      ? { padding: 0.5 }
      : { domain, zero: false, nice: name === "y" && axis.type !== "log", padding: axis.domain || axis.zero ? 0 : 8 };
  return { name, range: name === "x" ? "width" : "height", ...usual, ...given };
}

function axisOf(name, axis, scale, width, columns = 1) {
  const result = {
    scale: name,
    orient: name === "x" ? "bottom" : "left",
    title: axis.title,
    grid: axis.type !== "point",
    labelOverlap: axis.type !== "point" || axis.domain.length > 30,
    values: axis.ticks,
    tickCount: name === "x" ? Math.round(width / 90) : 6,
  };
  if (axis.type === "log") {
    const [low, high] = scale.domain.map(Math.log10);
    const steps = high - low > 3.5 ? [1] : high - low > 0.9 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8];
    const values = [];
    for (let power = Math.floor(low); power <= high; power++) values.push(...steps.map((step) => step * 10 ** power));
    Object.assign(result, {
      values,
      tickCount: 100,
      encode: {
        labels: {
          update: {
            text: { signal: "format(datum.value, datum.value < 1e-6 || datum.value >= 1e9 ? '.0e' : ',~r')" },
          },
        },
      },
    });
  }
  if (
    axis.type === "point" &&
    extent(axis.domain.map((level) => String(level).length))[1] * axis.domain.length * 7 > (width - 80) / columns
  )
    Object.assign(result, { labelAngle: -30, labelAlign: "right" });
  return result;
}

const groupsOf = (plot) =>
  plot.groups ??
  unique(plot.layers.flatMap((layer) => layer.data.map((datum) => datum.g))).filter((group) => group !== undefined);

// The `hidden` groups stay in the legend, faintly, unless the figure is for export.
function specOf(plot, width, hidden, isExport = false) {
  const layers = plot.layers
    .filter((layer) => layer.data.length > 0)
    .map((layer) =>
      hidden.size > 0
        ? { ...layer, data: layer.data.filter(({ g }) => !hidden.has(g)).map((datum) => ({ ...datum })) }
        : layer,
    );
  const groups = groupsOf(plot);
  const dashed = groups.length > palette.length;
  const marksOf = (sourceOf, hasMargin = true) =>
    layers
      .filter((layer) => hasMargin || !layer.isInMargin)
      .map((layer) => markOf(layer, plot, dashed, sourceOf(layer.name)));
  const entry = (name) => ({
    name,
    interactive: !plot.zooms,
    update: { opacity: { signal: "indexof(hidden, datum.value) < 0 ? 1 : 0.3" }, cursor: { value: "pointer" } },
  });
  const [x, y] = [scaleOf("x", plot.x, layers), scaleOf("y", plot.y, layers)];
  const longest = Math.min(260, Math.max(...groups.map((group) => String(group).length)) * 7) + 36;
  const columns = Math.max(1, Math.floor((width - 70) / longest));
  const hasLegend = !plot.hasNoLegend && groups.length > (plot.alwaysLegend ? 0 : 1);
  const legend = {
    stroke: "color",
    ...(dashed ? { strokeDash: "dash" } : {}),
    symbolType: "stroke",
    symbolStrokeWidth: dashed ? 2 : 5,
    symbolSize: dashed ? 400 : 120,
    orient: "top",
    direction: "horizontal",
    columns,
    labelLimit: 260,
    offset: 10,
    symbolLimit: 48,
    title: plot.legendTitle,
    titleOrient: "left",
    values: isExport ? groups.filter((group) => !hidden.has(group)) : undefined,
    encode: { symbols: entry("legendSymbol"), labels: entry("legendLabel") },
  };
  const brush = {
    type: "rect",
    interactive: false,
    encode: {
      update: {
        x: { signal: "brush[0]" },
        x2: { signal: "brush[1]" },
        y: { value: 0 },
        y2: { signal: "height" },
        fill: { value: "#0002" },
      },
    },
  };
  const spec = {
    width: plot.isSquare ? Math.min(width, 350) : width,
    height: 310 + (plot.headroom ?? 0) + (hasLegend ? 18 * Math.ceil(Math.min(groups.length, 48) / columns) : 0),
    padding: { left: 6, top: 6, bottom: 6, right: 14 },
    autosize: { type: "fit", contains: "padding" },
    background: "white",
    config: {
      axis: {
        labelFontSize: 12,
        titleFontSize: 12,
        titleFontWeight: "normal",
        titlePadding: 8,
        gridColor: "#eef1f5",
        domainColor: "#8794a1",
        tickColor: "#8794a1",
        labelColor: "#394553",
      },
      legend: { labelFontSize: 12, titleFontSize: 12, titleFontWeight: "normal", columnPadding: 16 },
      line: { strokeWidth: 1.8, strokeJoin: "round" },
    },
    signals: [
      { name: "zoom", value: null },
      { name: "brush", value: [0, 0] },
      { name: "hidden", value: [...hidden] },
    ],
    data: layers.map((layer) => ({ name: layer.name, values: layer.data })),
    scales: [
      { ...x, domainRaw: { signal: "zoom" } },
      plot.headroom ? { ...y, range: [{ signal: "height" }, plot.headroom] } : y,
      { name: "color", type: "ordinal", domain: groups, range: plot.colours ?? coloursOf(groups) },
      {
        name: "dash",
        type: "ordinal",
        domain: groups,
        range: groups.map(
          (_, i) =>
            [
              [1, 0],
              [6, 3],
              [2, 2],
            ][Math.floor(i / palette.length) % 3],
        ),
      },
    ],
    axes: [axisOf("x", plot.x, x, plot.isSquare ? 350 : width, plot.columns), axisOf("y", plot.y, y, width)],
    legends: hasLegend ? [legend] : [],
    marks: [...marksOf((name) => name), ...(plot.zooms ? [brush] : [])],
  };
  const whole = plot.panels ? inPanels(spec, plot, marksOf) : spec;
  // Vega keeps ticks and legend entries in plain objects, which cannot hold this one name. It draws no final space.
  if (![...groups, ...x.domain].includes("__proto__")) return whole;
  return JSON.parse(JSON.stringify(whole).replaceAll('"__proto__"', '"__proto__ "'));
}

function downloads(id, viewToSave) {
  const save = async (type) => {
    const href = await viewToSave().toImageURL(type, type === "png" ? 3 : 1);
    element("a", { href, download: `${id}.${type}` }).click();
  };
  return element(
    "span",
    { className: "download" },
    ["svg", "png"].map((type) =>
      element("button", { onclick: () => save(type), title: "Download this figure" }, type.toUpperCase()),
    ),
  );
}

// `describe(controls)` gives the plot, or a sentence on why there is none. It may ask for choices.
export async function addFigure(parent, id, title, describe, isWide = false) {
  const figure = element("figure", { className: isWide ? "card wide" : "card", id });
  parent.append(figure);
  const hidden = new Set();
  async function draw() {
    const nodes = [];
    const choose = (label, options, usual) => {
      const choice = chooser(`${id} ${label}`, label, options, draw, usual);
      nodes.push(choice.node);
      return choice.value;
    };
    const plot = describe({ choose, nodes, hidden, redraw: draw });
    // Another choice of colour leaves no legend by which to bring a level back.
    const groups = typeof plot === "string" || plot.hasNoLegend ? [] : groupsOf(plot);
    if ([...hidden].some((group) => !groups.includes(group)) || (hidden.size > 0 && hidden.size === groups.length)) {
      hidden.clear();
      return draw();
    }
    const isDrawn =
      typeof plot !== "string" && plot.layers.some((layer) => layer.data.some((datum) => datum.y != null));
    const caption =
      typeof plot === "string"
        ? plot
        : isDrawn
          ? plot.caption
          : plot.absence || "There is nothing to draw; the tables' notes say why.";
    const node = element("div", { className: "plot" });
    // A row of few panels is not stretched over the whole page.
    const width = () =>
      Math.max(320, Math.min(node.clientWidth, plot.panels ? 260 + 440 * (plot.columns ?? 1) : Infinity));
    const viewToSave = () =>
      hidden.size > 0 ? new vega.View(vega.parse(specOf(plot, width(), hidden, true))) : liveViews.get(id);
    figure.style.minHeight = `${figure.offsetHeight}px`;
    figure.replaceChildren(
      element("div", { className: "bar" }, element("h2", {}, title), nodes, isDrawn ? downloads(id, viewToSave) : null),
      node,
      element("figcaption", { className: "caption" }, caption ?? ""),
    );
    liveViews.get(id)?.finalize();
    liveViews.delete(id);
    if (isDrawn) {
      const isDense =
        plot.layers.some((layer) => layer.mark === "symbol" && layer.data.length > 1000) || plot.zooms || plot.isDense;
      const view = new vega.View(vega.parse(specOf(plot, width(), hidden)), {
        renderer: isDense ? "canvas" : "svg",
        container: node,
        hover: true,
      });
      liveViews.set(id, view);
      if (plot.zooms) enableZoom(view, node, plot);
      view.addEventListener("click", (_, item) => {
        if (!item?.mark?.name?.startsWith("legend")) return;
        const group = item.datum.value === "__proto__ " ? "__proto__" : item.datum.value;
        if (!hidden.delete(group)) hidden.add(group);
        draw();
      });
      await view.runAsync();
    }
    figure.style.minHeight = "";
  }
  // All cards take their places before any is measured.
  await null;
  await draw();
}
