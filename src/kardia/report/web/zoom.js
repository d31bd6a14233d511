// Zooming into a plot with the mouse, and the axis of a recording's time.
import { choices, chooser, element, extent, rowsOf } from "./elements.js";

// By a figure's id: {zoomTo(range or null), and perhaps tickText(value)}, if it is drawn anew for each range.
export const ownZooms = new Map();

// Dragging picks a stretch, and a double click shows all again.
export function enableZoom(view, node) {
  const own = ownZooms.get(node.closest("figure")?.id);
  const zoomTo = own?.zoomTo ?? ((range) => view.signal("zoom", range).runAsync());
  if (own?.tickText) view.locale({ ...view.locale(), utcFormat: () => own.tickText });
  const position = (event) =>
    Math.max(
      0,
      Math.min(
        view.width(),
        event.clientX - node.firstChild.getBoundingClientRect().left - view.origin()[0] - view.padding().left,
      ),
    );
  let start = null;
  node.style.cursor = "crosshair";
  node.onpointerdown = (event) => void (start = position(event));
  node.onpointermove = (event) => void (start !== null && view.signal("brush", [start, position(event)]).runAsync());
  node.onpointerup = node.onpointerleave = async (event) => {
    if (start === null) return;
    const edges = extent([start, position(event)]);
    start = null;
    await view.signal("brush", [0, 0]).runAsync();
    if (edges[1] - edges[0] > 4) zoomTo(edges.map((edge) => Number(view.scale("x").invert(edge))));
  };
  node.ondblclick = () => zoomTo(null);
}

// As hh:mm:ss, at a second of the recording.
export function clockText(clock, time_s) {
  const changed_s = rowsOf(clock.changes).reduce((sum, { at_s, by_s }) => sum + (time_s >= at_s ? by_s : 0), 0);
  return new Date(Math.round(1000 * (clock.start_s + time_s + changed_s))).toISOString().slice(11, 19);
}

// The figures of one recording's time, which zoom together. `range_s` is null while they show all of it.
export class Timeline {
  constructor(clock, whole_s, range_s) {
    Object.assign(this, { clock, whole_s, range_s, redraws: new Map() });
  }

  get shown_s() {
    return this.range_s ?? this.whole_s;
  }

  get usesClock() {
    return Boolean(this.clock) && choices.get("time") !== "from the start";
  }

  redraw() {
    return Promise.all([...this.redraws.values()].map((redraw) => redraw()));
  }

  zoomTo(range_s) {
    const lack_s = range_s ? Math.max(0, 6 - (range_s[1] - range_s[0])) : 0;
    this.range_s = range_s && [range_s[0] - lack_s / 2, range_s[1] + lack_s / 2];
    return this.redraw();
  }

  // Edits and events count in seconds, so those are always given.
  momentText(time_s) {
    const seconds = `${Number(time_s.toFixed(3))} s`;
    return this.clock ? `${clockText(this.clock, time_s)} (${seconds})` : seconds;
  }

  // Joins a figure to the others, and gives its axis, with `at(time_s)` for a place on it.
  // It shows at least `least_s` of the recording.
  axisFor(id, controls, least_s = 0) {
    this.redraws.set(id, controls.redraw);
    if (this.clock) controls.nodes.push(chooser("time", "Time", ["clock", "from the start"], () => this.redraw()).node);
    if (this.range_s) controls.nodes.push(element("button", { onclick: () => this.zoomTo(null) }, "Show all"));
    let [from_s, to_s] = this.shown_s;
    const lack_s = least_s - (to_s - from_s);
    if (this.range_s && lack_s > 0)
      [from_s, to_s] = [
        Math.min(from_s, Math.max(this.whole_s[0], from_s - lack_s / 2)),
        Math.max(to_s, Math.min(this.whole_s[1], to_s + lack_s / 2)),
      ];
    const span_s = to_s - from_s;
    const [unit, unit_s] = span_s > 3 * 3600 ? ["h", 3600] : span_s > 900 ? ["min", 60] : ["s", 1];
    // A scale of dates puts its ticks on round hours and minutes.
    const [zero_s, step_s] = this.usesClock ? [-this.clock.start_s, 0.001] : [0, unit_s];
    const at = (time_s) => (time_s - zero_s) / step_s;
    const timeOf = (x) => Number(x) * step_s + zero_s;
    ownZooms.set(id, {
      zoomTo: (range) => this.zoomTo(range && range.map(timeOf)),
      tickText: this.usesClock ? (x) => clockText(this.clock, timeOf(x)).slice(0, span_s > 1200 ? 5 : 8) : null,
    });
    const axis = this.usesClock ? { title: "Clock time", type: "utc" } : { title: `Time (${unit})` };
    return { axis: { ...axis, domain: [at(from_s), at(to_s)] }, at, isWidened: Boolean(this.range_s) && lack_s > 0 };
  }
}

// Keeps the axes of a stretch that holds nothing.
export const frameLayer = (x, y) => ({ name: "frame", mark: "symbol", data: [{ x, y }], style: { opacity: 0 } });
