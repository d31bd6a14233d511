// A recording's intervals over time.
function timeAxis(end_s) {
  const [unit, seconds] = end_s > 3 * 3600 ? ["h", 3600] : end_s > 900 ? ["min", 60] : ["s", 1];
  return { title: `Time (${unit})`, at: (time_s) => time_s / seconds };
}

// A status is a digit: 0 kept, 4 a gap, and the others reasons to reject.
const rejections = { 1: "label", 2: "limits", 3: "rule", 5: "edits" };

function tachogramPlot({ tachogram, events, epochs }) {
  const beats = tachogram.onset_s.map((onset_s, i) => ({
    onset_s,
    y: tachogram.length_ms[i],
    status: tachogram.status[i],
  }));
  const end_s = beats.at(-1).onset_s + beats.at(-1).y / 1000;
  const { title, at } = timeAxis(end_s);
  const lengths = beats
    .filter((beat) => beat.status !== "4")
    .map((beat) => beat.y)
    .sort((a, b) => a - b);
  const ceiling = Math.min(lengths.at(-1), 3 * lengths[lengths.length >> 1]);
  const margin = 0.08 * (ceiling - lengths[0]) || 10;
  const isThinned = beats.length < tachogram.intervals;
  const kept = beats
    .filter((beat) => beat.status === "0" || beat.status === "4" || !isThinned)
    .map((beat) => ({ x: at(beat.onset_s), y: beat.status === "0" ? Math.min(beat.y, ceiling) : null, g: "kept" }));
  const isAlone = (point, i) => point.y !== null && kept[i - 1]?.y == null && kept[i + 1]?.y == null;
  const rejected = beats
    .filter((beat) => rejections[beat.status])
    .map((beat) => ({
      x: at(beat.onset_s),
      y: Math.min(beat.y, ceiling),
      g: "rejected",
      tip: `${shown(beat.y)} ms, rejected by the ${rejections[beat.status]}`,
    }));
  const gaps = beats
    .filter((beat) => beat.status === "4")
    .map((beat) => ({ x: at(beat.onset_s), x2: at(beat.onset_s + beat.y / 1000), g: "gap" }));
  const marks = rowsOf(events).map((event) => ({
    x: at(event.onset_s),
    g: "event",
    text: event.code,
    tip: `${event.code} at ${shown(event.onset_s)} s`,
  }));
  const spans = epochs.flatMap(({ condition, edges_s }) =>
    edges_s.flatMap((start_s, i) =>
      i % 2
        ? []
        : [{ x: at(Math.max(0, start_s)), x2: at(edges_s[i + 1]), g: "epoch", text: condition, tip: condition }],
    ),
  );
  // An event's code shows once there is room for it.
  marks.forEach((mark, i) => (mark.next = marks[i + 1]?.x ?? Number.MAX_VALUE / 1e9));
  const colours = { kept: palette[0], rejected: "#D55E00", gap: "#8794a1", event: "#CC79A7", epoch: "#009E73" };
  const groups = Object.keys(colours).filter((_, i) => [kept, rejected, gaps, marks, spans][i].length > 0);
  return {
    x: { title, domain: [at(Math.min(0, beats[0].onset_s)), at(end_s)] },
    y: { title: "Interval (ms)", domain: [Math.max(0, lengths[0] - 2 * margin), ceiling + 2 * margin], nice: false },
    layers: [
      { name: "gaps", mark: "rect", data: gaps, style: { fillOpacity: 0.25, stroke: colours.gap, strokeWidth: 0.4 } },
      { name: "events", mark: "rule", data: marks, style: { strokeOpacity: 0.6 } },
      { name: "kept", mark: "line", data: kept, style: { strokeWidth: isThinned ? 0.5 : 1 } },
      { name: "alone", mark: "symbol", data: kept.filter(isAlone), style: { size: 4 } },
      { name: "rejected", mark: "symbol", data: rejected, style: { size: isThinned ? 7 : 18 } },
      { name: "epochs", mark: "rect", data: spans, style: { y2: 16, fillOpacity: 0.25, stroke: "white" } },
      {
        name: "conditions",
        mark: "text",
        data: spans,
        style: {
          fill: "#00553e",
          fontSize: 11,
          dx: 4,
          dy: 12,
          limit: { signal: "max(1, scale('x', datum.x2) - scale('x', datum.x) - 6)" },
        },
      },
      {
        name: "codes",
        mark: "text",
        data: marks,
        style: {
          fill: "#8a3f6a",
          fontSize: 10,
          y: { signal: "height - 4" },
          dx: 3,
          opacity: { signal: "scale('x', datum.next) - scale('x', datum.x) > 6 * length(datum.text) + 4 ? 1 : 0" },
        },
      },
    ],
    groups,
    colours: groups.map((group) => colours[group]),
    zooms: true,
    caption:
      "Drag to zoom; double-click to see all." +
      (isThinned
        ? ` The ${tachogram.intervals} intervals are thinned to the shortest and longest of each short stretch.`
        : "") +
      (ceiling < lengths.at(-1) ? ` Intervals above ${shown(ceiling)} ms are drawn at that height.` : ""),
  };
}
