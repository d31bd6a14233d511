// The Poincaré plot.
import { average, extent, shown } from "./elements.js";
import { faint } from "./figures.js";
import { palette } from "./names.js";

const mostPoincarePairs = 2500;
export const occurrenceCount = (epoch) => (epoch ? epoch.edges_s.length / 2 : 0);
export const drawnOccurrence = (epoch) =>
  occurrenceCount(epoch) > 1 ? `This is occurrence ${(epoch.drawn ?? 0) + 1} of ${occurrenceCount(epoch)} alone. ` : "";

// The centre, SD1 and SD2 of the cloud, or nothing. For several occurrences the tables hold only their mean.
export function ellipseOf(epoch, value) {
  if (value("sd2") === null) return [];
  if (occurrenceCount(epoch) <= 1) return ["mean_ibi", "sd1", "sd2"].map(value);
  if (epoch.ellipse) return epoch.ellipse;
  // An older view gives the ellipse only if it holds every interval.
  if (epoch.first_ms.length < epoch.intervals || epoch.pairs_ms.length < 4) return [];
  const variance = (values, mean = average(values)) =>
    values.reduce((sum, one) => sum + (one - mean) ** 2, 0) / (values.length - 1);
  const across = variance(epoch.pairs_ms.flatMap((x, i) => (i % 2 ? [] : [epoch.pairs_ms[i + 1] - x]))) / 2;
  const along = 2 * variance(epoch.first_ms) - across;
  return along < 0 ? [] : [average(epoch.first_ms), Math.sqrt(across), Math.sqrt(along)];
}

export function poincarePlot(epoch, value) {
  const points = epoch.pairs_ms.flatMap((x, i) => (i % 2 ? [] : [{ x, y: epoch.pairs_ms[i + 1] }]));
  const most = extent(epoch.pair_counts ?? [])[1];
  epoch.pair_counts?.forEach((count, i) => (points[i].shade = 0.12 + 0.88 * Math.sqrt(count / most)));
  const [mean, across, along] = ellipseOf(epoch, value);
  const ellipse = Array.from({ length: along === undefined ? 0 : 61 }, (_, i) => {
    const [a, b] = [along * Math.cos((i * Math.PI) / 30), across * Math.sin((i * Math.PI) / 30)];
    return { x: mean + (a - b) / Math.SQRT2, y: mean + (a + b) / Math.SQRT2 };
  });
  const isThinned = epoch.intervals > mostPoincarePairs;
  const dots = { size: isThinned ? 8 : 16, fillOpacity: epoch.pair_counts ? { signal: "datum.shade" } : 0.5 };
  const density = epoch.pair_counts ? "darker where they are many" : "so the cloud does not show their density";
  const [low, high] = extent([...epoch.pairs_ms, ...ellipse.map((point) => point.x)]);
  const margin = 0.05 * (high - low) || 10;
  const scale = { domain: [low - margin, high + margin], nice: false };
  return {
    x: { title: "Interval (ms)", ...scale },
    y: { title: "Next interval (ms)", ...scale },
    isSquare: true,
    layers: [
      {
        name: "identity",
        mark: "line",
        data: points.length > 0 ? scale.domain.map((x) => ({ x, y: x })) : [],
        style: faint,
      },
      { name: "points", mark: "symbol", data: points, style: dots },
      { name: "ellipse", mark: "line", data: ellipse, style: { stroke: palette[1], strokeWidth: 2 } },
    ],
    caption:
      drawnOccurrence(epoch) +
      (along === undefined ? "" : `The ellipse has SD1 = ${shown(across)} ms and SD2 = ${shown(along)} ms. `) +
      (occurrenceCount(epoch) > 1 ? "The tables give the mean over occurrences. " : "") +
      (isThinned ? `Points that lie close together are drawn once, ${density}.` : ""),
  };
}
