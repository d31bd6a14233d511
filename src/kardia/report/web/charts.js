// Turns a plain description of a plot into a Vega view, in a card with its controls and downloads.
//
// A plot is {x, y, layers, caption}. An axis is {title, and Vega's scale properties}. A layer is
// {name, mark, data, style}, and a datum has x, y, and any of x2, y2, g (its colour), s (its line), text and tip.

// Okabe and Ito's colours, which colour-blind readers can tell apart.
const palette = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#000000", "#999933"];
const liveViews = new Map();

function markOf(layer, plot, dashed) {
  const has = (field) => layer.data.some((datum) => datum[field] !== undefined);
  const update = {};
  for (const field of ["x", "x2", "y", "y2"]) if (has(field)) update[field] = { scale: field[0], field };
  if (has("dx")) update.x.offset = { field: "dx" };
  if (!has("y")) Object.assign(update, { y: { value: 0 }, y2: { signal: "height" } });
  if (!has("x")) Object.assign(update, { x: { value: 0 }, x2: { signal: "width" } });
  const paint = ["line", "rule"].includes(layer.mark) ? "stroke" : "fill";
  update[paint] = has("g") ? { scale: "color", field: "g" } : { value: palette[0] };
  if (dashed && has("g") && layer.mark === "line") update.strokeDash = { scale: "dash", field: "g" };
  if (has("text")) update.text = { field: "text" };
  if (has("tip")) update.tooltip = { field: "tip" };
  for (const [property, value] of Object.entries(layer.style ?? {}))
    update[property] = value.signal ? value : { value };
  const mark = {
    type: layer.mark,
    from: { data: layer.name },
    encode: { update },
    clip: Boolean(plot.zooms || plot.clips),
    interactive: has("tip"),
    aria: false,
  };
  if (!["line", "area"].includes(layer.mark)) return mark;
  update.defined = { signal: "isValid(datum.y)" + (has("y2") ? " && isValid(datum.y2)" : "") };
  return {
    type: "group",
    from: { facet: { name: "part", data: layer.name, groupby: ["g", "s"] } },
    encode: { update: { width: { signal: "width" }, height: { signal: "height" } } },
    marks: [{ ...mark, from: { data: "part" } }],
  };
}

function scaleOf(name, axis, layers) {
  const { title, ...given } = axis;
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

function axisOf(name, axis, scale, width) {
  const result = {
    scale: name,
    orient: name === "x" ? "bottom" : "left",
    title: axis.title,
    grid: axis.type !== "point",
    labelOverlap: axis.type !== "point",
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
            text: { signal: "format(datum.value, datum.value < 0.001 || datum.value >= 1e6 ? '.0e' : ',~r')" },
          },
        },
      },
    });
  }
  if (axis.type === "point" && axis.domain.join("").length * 9 > width - 80)
    Object.assign(result, { labelAngle: -30, labelAlign: "right" });
  return result;
}

function specOf(plot, width) {
  const layers = plot.layers.filter((layer) => layer.data.length > 0);
  const groups =
    plot.groups ??
    unique(layers.flatMap((layer) => layer.data.map((datum) => datum.g))).filter((group) => group !== undefined);
  const dashed = groups.length > palette.length;
  const [x, y] = [scaleOf("x", plot.x, layers), scaleOf("y", plot.y, layers)];
  const longest = Math.min(260, Math.max(...groups.map((group) => group.length)) * 7) + 36;
  const columns = Math.max(1, Math.floor((width - 70) / longest));
  const hasLegend = groups.length > (plot.alwaysLegend ? 0 : 1);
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
  return {
    width: plot.isSquare ? Math.min(width, 350) : width,
    height: 310 + (hasLegend ? 18 * Math.ceil(Math.min(groups.length, 48) / columns) : 0),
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
      legend: { labelFontSize: 12 },
      line: { strokeWidth: 1.8, strokeJoin: "round" },
    },
    signals: [
      { name: "zoom", value: null },
      { name: "brush", value: [0, 0] },
    ],
    data: layers.map((layer) => ({ name: layer.name, values: layer.data })),
    scales: [
      { ...x, domainRaw: { signal: "zoom" } },
      y,
      { name: "color", type: "ordinal", domain: groups, range: plot.colours ?? palette },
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
    axes: [axisOf("x", plot.x, x, plot.isSquare ? 350 : width), axisOf("y", plot.y, y, width)],
    legends: hasLegend ? [legend] : [],
    marks: [...layers.map((layer) => markOf(layer, plot, dashed)), ...(plot.zooms ? [brush] : [])],
  };
}

function downloads(id) {
  const save = async (type) => {
    const href = await liveViews.get(id).toImageURL(type, type === "png" ? 3 : 1);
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
async function addFigure(parent, id, title, describe, isWide = false) {
  const figure = element("figure", { className: isWide ? "card wide" : "card", id });
  parent.append(figure);
  async function draw() {
    const nodes = [];
    const choose = (label, options, usual) => {
      const choice = chooser(`${id} ${label}`, label, options, draw, usual);
      nodes.push(choice.node);
      return choice.value;
    };
    const plot = describe({ choose, nodes, redraw: draw });
    const isDrawn =
      typeof plot !== "string" && plot.layers.some((layer) => layer.data.some((datum) => datum.y != null));
    const caption =
      typeof plot === "string"
        ? plot
        : isDrawn
          ? plot.caption
          : plot.absence || "There is nothing to draw; the tables' notes say why.";
    const node = element("div", { className: "plot" });
    figure.style.minHeight = `${figure.offsetHeight}px`;
    figure.replaceChildren(
      element("div", { className: "bar" }, element("h2", {}, title), nodes, isDrawn ? downloads(id) : null),
      node,
      element("figcaption", { className: "caption" }, caption ?? ""),
    );
    liveViews.get(id)?.finalize();
    liveViews.delete(id);
    if (isDrawn) {
      const isDense = plot.layers.some((layer) => layer.mark === "symbol" && layer.data.length > 1000) || plot.zooms || plot.isDense;
      const view = new vega.View(vega.parse(specOf(plot, Math.max(320, node.clientWidth))), {
        renderer: isDense ? "canvas" : "svg",
        container: node,
        hover: true,
      });
      liveViews.set(id, view);
      if (plot.zooms) enableZoom(view, node);
      await view.runAsync();
    }
    figure.style.minHeight = "";
  }
  // All cards take their places before any is measured.
  await null;
  await draw();
}
