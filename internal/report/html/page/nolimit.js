// A table's "no limit" is an infinite parameter value. The charts draw it a step past the finite
// values, and texts give that place as ∞.

// placeInfinities moves a parameter's infinite values to their places, and widens its range to them.
// Its finite range, which is null if it has no finite value, stays in p.finite.
function placeInfinities(p) {
  const ends = p.profile.map((bin) => bin.at).filter((at) => !Number.isFinite(at));
  const low = p.low ?? p.base ?? 0, high = p.high ?? low;
  const step = (high - low) / 4 || Math.abs(high) || 1;
  const placed = (x) => x === Infinity ? high + step : x === -Infinity ? low - step : x;
  p.finite = { low: p.low, high: p.high };
  p.infinities = new Map(ends.map((at) => [placed(at), at]));
  p.values = p.values.map(placed);
  for (const bin of p.profile) bin.at = placed(bin.at);
  const places = [...p.infinities.keys(), ...p.low === null ? [] : [low, high]];
  [p.low, p.high] = [least(places), greatest(places)];
  p.varies = p.high > p.low;
}

// unplaced returns the value that a place on a column's axis stands for.
const unplaced = (column, x) => column.infinities?.get(x) ?? x;

// withInfinities gives an axis of a column that has them a tick at each, and none in the gap before it.
function withInfinities(column, axis) {
  if (!column.infinities) return axis;
  const { low, high } = column.finite;
  const step = 10 ** Math.floor(Math.log10((high - low) / 2));
  const stride = step * [1, 2, 5].find((factor) => (high - low) / (step * factor) <= 6);
  const round = Array.from({ length: 7 }, (_, i) => (Math.ceil(low / stride) + i) * stride).filter((x) => x <= high);
  const customValues = column.levels?.length <= 12 ? column.levels : [...round, ...column.infinities.keys()];
  const formatter = (x) => column.infinities.has(x) ? "no limit" : showIn(column, x, 4);
  const labels = { customValues, formatter, showMinLabel: true, showMaxLabel: true };
  return { ...axis, splitLine: { show: false }, axisTick: { ...axis.axisTick, customValues }, axisLabel: { ...axis.axisLabel, ...labels } };
}

// edgesWithInfinities returns the edges of most equal bins over a parameter's finite range, and of one more for each infinity.
function edgesWithInfinities(p, most) {
  const { low, high } = p.finite;
  const edges = Array.from({ length: most + 1 }, (_, i) => low + (high - low) * i / most);
  edges[most] += 1e-6 * (high - low); // the greatest value, rounded to seven digits, stays in the last of them
  edges[0] -= 1e-6 * (high - low);
  return [...p.low < low ? [2 * p.low - edges[0]] : [], ...edges, ...p.high > high ? [2 * p.high - edges[most]] : []];
}
