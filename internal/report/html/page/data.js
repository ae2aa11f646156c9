// The run's data: figures of all scenarios, and the rows of a subset, by column.

const data = {};

async function unpack(id) {
  const text = atob(document.getElementById(id).textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

// fromPlanes undoes carried.planes of rows.go.
function fromPlanes(planes, n, offset) {
  const bits = new Uint32Array(n);
  for (let i = 0, previous = 0; i < n; previous = bits[i++]) {
    bits[i] = previous + (planes[i] | planes[n + i] << 8 | planes[2 * n + i] << 16 | planes[3 * n + i] << 24);
  }
  return new Float64Array(new Float32Array(bits.buffer)).map((x) => offset + x);
}

async function loadData() {
  Object.assign(data, await (await unpack("content")).json());
  const planes = new Uint8Array(await (await unpack("values")).arrayBuffer());
  const { columns, rows } = data;
  const n = rows.gaps.length;
  let scenario = 0;
  data.failures ??= [];
  data.shape = rows.shape;
  data.isShortTable = data.run.design === "table" && data.run.scenarios <= 40;
  data.scenarios = rows.gaps.map((gap) => scenario += gap);
  data.everyRow = data.scenarios.map((_, row) => row);
  (rows.carried ?? []).forEach(({ column, offset }, k) => {
    const c = columns[column];
    c.values = fromPlanes(planes.subarray(4 * n * k), n, offset);
    c.varies = c.high > c.low;
    c.rest = offset + Math.fround((c.base ?? 0) - offset); // the base, rounded as the values are
  });
  data.objective = columns.find((c) => c.kind === "objective");
  data.allParameters = columns.filter((c) => c.kind === "parameter");
  data.allParameters.filter((p) => p.infinite).forEach(placeInfinities);
  data.parameters = data.allParameters.filter((c) => c.varies);
  data.outputs = columns.slice(data.allParameters.length + 1);
  for (const p of data.parameters) {
    p.slope = data.outputs.find((c) => c.kind === "slope" && c.subject === p.name);
    p.levels = [...new Set(p.values)].sort((a, b) => a - b);
    p.held = data.shape === "spokes" ? p.rest : nearest(p.levels, p.rest);
  }
}

const isSolved = (row) => data.rows.outcomes[row] >= 0;
const failureOf = (row) => data.failures[-1 - data.rows.outcomes[row]];
const valueAt = (column, row) => column.values?.[row] ?? (column.kind === "parameter" || isSolved(row) ? column.low : NaN);
const nearest = (values, x) => values.reduce((best, value) => Math.abs(value - x) < Math.abs(best - x) ? value : best);
const sum = (values) => values.reduce((total, x) => total + x, 0);
const greatest = (values) => values.reduce((a, b) => b > a ? b : a, -Infinity);
const least = (values) => values.reduce((a, b) => b < a ? b : a, Infinity);
const ranked = (items, score) => items.map((item) => [score(item), item]).sort((a, b) => b[0] - a[0]).map(([, item]) => item);

// slice returns the rows in which every parameter but the free ones has its held value.
function slice(...free) {
  const fixed = data.parameters.filter((p) => !free.includes(p));
  return data.everyRow.filter((row) => fixed.every((p) => p.values[row] === p.held));
}

// lineAlong returns one row for each value of a parameter, ascending, with the others held.
function lineAlong(p) {
  const rows = slice(p).sort((a, b) => p.values[a] - p.values[b]);
  return rows.filter((row, i) => i === 0 || p.values[row] !== p.values[rows[i - 1]]);
}

// someRows returns at most n rows, picked by the golden ratio so as to follow no pattern of the design.
function someRows(n) {
  const share = n / data.everyRow.length;
  return data.everyRow.filter((row) => (row * 0.6180339887498949) % 1 < share);
}

// binsOf cuts a parameter's range into one bin for each of its values, or if those are more than
// most, into that many of equal width.
function binsOf(p, most) {
  const { levels } = p;
  const exact = levels.length <= most;
  const middles = levels.slice(1).map((x, i) => (x + levels[i]) / 2);
  const edges = exact
    ? [2 * levels[0] - middles[0], ...middles, 2 * levels.at(-1) - middles.at(-1)]
    : p.infinities ? edgesWithInfinities(p, most)
    : Array.from({ length: most + 1 }, (_, i) => p.low + (p.high - p.low) * i / most);
  const count = edges.length - 1;
  const find = (x) => {
    let low = 0;
    for (let high = count - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (x >= edges[middle]) low = middle; else high = middle - 1;
    }
    return low;
  };
  const onlyValue = (i) => exact ? levels[i] : [...p.infinities?.keys() ?? []].find((x) => find(x) === i);
  const centre = (i) => onlyValue(i) ?? (edges[i] + edges[i + 1]) / 2;
  const describe = (i) => onlyValue(i) !== undefined ? withUnit(p, onlyValue(i)) : `${showIn(p, edges[i], 4)} to ${withUnit(p, edges[i + 1], 4)}`;
  return { count, edges, exact, find, centre, describe };
}

// meanOf returns a column's mean over those of the rows that give it a finite value.
function meanOf(column, rows) {
  let total = 0, count = 0;
  for (const row of rows) {
    const x = valueAt(column, row);
    if (Number.isFinite(x)) [total, count] = [total + x, count + 1];
  }
  return total / count;
}

// failedAs returns null if at least half of the rows have an optimum, and else a failed one's status.
function failedAs(rows) {
  const failed = rows.filter((row) => !isSolved(row));
  return 2 * failed.length > rows.length ? failureOf(failed[0]).status : null;
}

// stopsAlong returns the places along a parameter at which a line has a point, with the rows of each.
function stopsAlong(p) {
  if (data.shape !== "cloud") return lineAlong(p).map((row) => ({ at: p.values[row], rows: [row] }));
  const bins = binsOf(p, Math.min(Math.max(Math.round(data.everyRow.length / 80), 12), 30));
  const stops = Array.from({ length: bins.count }, (_, i) => ({ at: bins.centre(i), rows: [], text: bins.describe(i) }));
  for (const row of data.everyRow) stops[bins.find(p.values[row])].rows.push(row);
  return stops.filter((stop) => stop.rows.length > 0);
}

// placeOf says where a scenario lies that the summary, a frontier or a failure names.
function placeOf(scenario) {
  const { label, values = [] } = data.places[scenario] ?? {};
  const moved = values.map((x, k) => [data.allParameters[k], x]).filter(([p, x]) => isMoved(p, x, x));
  return { title: scenarioTitle(scenario, label), pairs: moved.map(([p, x]) => [p.name, withUnit(p, x)]) };
}

// isMoved is false for a parameter at its base in a design where most are.
function isMoved(p, low, high) {
  const base = Number((p.base ?? 0).toPrecision(12)); // as the figures are rounded
  return data.shape === "lattice" || low !== base || high !== base;
}

const scenarioTitle = (scenario, label) => `Scenario ${scenario}${label ? `: ${label}` : ""}`;
const rowTitle = (row) => scenarioTitle(data.scenarios[row], data.rows.labels?.[row]);
const rowName = (row) => data.rows.labels?.[row] || `scenario ${data.scenarios[row]}`;
const reasonText = (failure) => failure.others ? "other reasons" : failure.reason;

// rowTip is the hover box of a row, with the given columns and the objective.
function rowTip(row, columns, extra = []) {
  const shown = [...new Set([...columns, data.objective])].filter((c) => c && (isSolved(row) || c.kind === "parameter"));
  const failure = failureOf(row);
  return tip(rowTitle(row), [
    ...shown.map((c) => [c.name, withUnit(c, valueAt(c, row))]),
    failure && [failure.status, reasonText(failure)],
    ...extra,
  ]);
}
