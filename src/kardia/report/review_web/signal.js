// The raw signal: its samples, their extremes over any range, and where a beat lies in it.
import { firstFrom, median } from "./recordings.js";

const blockSize = 32;

// The layout is that of review_signal.cpp. A missing sample is NaN.
export async function unpackSignal(stored) {
  const text = atob(stored.packed);
  const deflated = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) deflated[i] = text.charCodeAt(i);
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const values = new Float32Array(bytes.length / 2);
  for (let i = 0, level = 0; i < values.length; i++) {
    level = (level + bytes[i] + (bytes[values.length + i] << 8)) & 0xffff;
    values[i] = level === 0 ? NaN : stored.zero + level * stored.step;
  }
  const runs = stored.first.map((first, i) => {
    const [count, start, rate] = [(stored.first[i + 1] ?? values.length) - first, stored.start_s[i], stored.rate_hz[i]];
    return { first, count, start, rate, end: start + (count - 1) / rate };
  });
  return { unit: stored.unit, values, runs, runEnds: runs.map((run) => run.end), pyramid: pyramidOf(values) };
}

// Each tier holds the extremes of the blocks of the one before.
function pyramidOf(values) {
  const tiers = [{ low: values, high: values }];
  while (tiers.at(-1).low.length > blockSize) {
    const finer = tiers.at(-1);
    const size = Math.ceil(finer.low.length / blockSize);
    const [low, high] = [new Float32Array(size).fill(Infinity), new Float32Array(size).fill(-Infinity)];
    for (let i = 0; i < finer.low.length; i++) {
      const block = Math.floor(i / blockSize);
      if (finer.low[i] < low[block]) low[block] = finer.low[i];
      if (finer.high[i] > high[block]) high[block] = finer.high[i];
    }
    tiers.push({ low, high });
  }
  return tiers;
}

// Of the samples from `first` to before `last`. Without a valid one, the low lies above the high.
export function extremes(signal, first, last) {
  let [least, most] = [Infinity, -Infinity];
  for (let tier = 0; first < last; tier++, first /= blockSize, last /= blockSize) {
    const { low, high } = signal.pyramid[tier];
    const isTop = tier === signal.pyramid.length - 1;
    while (first < last && (isTop || first % blockSize || last % blockSize)) {
      const i = isTop || first % blockSize ? first++ : --last;
      if (low[i] < least) least = low[i];
      if (high[i] > most) most = high[i];
    }
  }
  return [least, most];
}

function runAt(signal, time) {
  const run = signal?.runs[firstFrom(signal.runEnds, time)];
  return run && run.start <= time ? run : null;
}

export function valueAt(signal, time) {
  const run = runAt(signal, time);
  if (!run) return NaN;
  const position = (time - run.start) * run.rate;
  const [i, share] = [run.first + Math.floor(position), position % 1];
  return share ? signal.values[i] * (1 - share) + signal.values[i + 1] * share : signal.values[i];
}

const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

// The wave around a time, less its mean.
function waveAt(signal, time, half, rate) {
  const wave = Array.from({ length: 2 * half + 1 }, (_, i) => valueAt(signal, time + (i - half) / rate));
  const mean = sumOf(wave) / wave.length;
  return wave.map((value) => value - mean);
}

// The mean wave of the normal beats near a time, centred where the detector put them.
function usualWave(recording, time, half, rate) {
  const middle = firstFrom(recording.times, time);
  const waves = [];
  for (let step = 0; step < 200 && waves.length < 16; step++) {
    const i = middle + (step % 2 ? -(step + 1) / 2 : step / 2);
    const wave = recording.labels[i] === "N" ? waveAt(recording.signal, recording.times[i], half, rate) : [NaN];
    if (!Number.isNaN(wave[0])) waves.push(wave);
  }
  return waves[0]?.map((_, i) => sumOf(waves.map((wave) => wave[i])) / waves.length);
}

// The position of the highest score, between samples too. NaN if there is no score.
function summit(scores) {
  let best = -1;
  scores.forEach((score, i) => void (score > (scores[best] ?? -Infinity) && (best = i)));
  const [before, at, after] = [scores[best - 1], scores[best], scores[best + 1]];
  return best < 0 ? NaN : best + ((before - after) / (2 * (before - 2 * at + after)) || 0);
}

// Where the beat near `time` lies. One of the usual shape is aligned with its neighbours, so it gets the point of
// the wave that the detector gave them. One of another shape gets its largest peak, upward or downward.
export function snapped(recording, time) {
  const { signal, usualInterval } = recording;
  const run = runAt(signal, time);
  if (!run) return time;
  const samplesIn = (share) => Math.max(2, Math.round(Math.min(usualInterval, 1) * share * run.rate));
  const [reach, half] = [samplesIn(0.15), samplesIn(0.1)];
  const timeOf = (position) => run.start + (Math.round((time - run.start) * run.rate) + position - reach) / run.rate;
  const candidates = Array.from({ length: 2 * reach + 1 }, (_, i) => timeOf(i));
  const usual = usualWave(recording, time, half, run.rate);
  if (usual) {
    const aligned = timeOf(summit(candidates.map((at) => dot(usual, waveAt(signal, at, half, run.rate)))));
    const wave = waveAt(signal, aligned, half, run.rate);
    if (dot(usual, wave) > 0.8 * Math.sqrt(dot(usual, usual) * dot(wave, wave))) return aligned;
  }
  const values = candidates.map((at) => valueAt(signal, at));
  const baseline = median(values.filter(Number.isFinite));
  const peak = timeOf(summit(values.map((value) => Math.abs(value - baseline))));
  return Number.isNaN(peak) ? time : peak;
}
