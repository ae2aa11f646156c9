// How far each parameter moves a column, and where the objective bends.

// effectsOn returns {centre, effects, fit}. An effect is the column's value at a parameter's low
// and high end, and the least and the most that it takes on the way.
function effectsOn(column) {
  const result = data.shape === "cloud" ? fittedEffects(column) : exactEffects(column);
  return { ...result, effects: ranked(result.effects, (e) => e.most - e.least) };
}

function exactEffects(column) {
  const effects = [], centres = [];
  for (const p of data.parameters) {
    const line = lineAlong(p);
    const rows = line.filter((row) => Number.isFinite(valueAt(column, row)));
    if (rows.length === 0) continue;
    const xs = rows.map((row) => p.values[row]), ys = rows.map((row) => valueAt(column, row));
    effects.push({
      p, from: xs[0], to: xs.at(-1), atFrom: ys[0], atTo: ys.at(-1), least: least(ys), most: greatest(ys), cut: rows.length < line.length,
    });
    const i = xs.findIndex((x) => x >= p.held);
    if (xs[i] === p.held) centres.unshift(ys[i]);
    else if (i > 0) centres.push(ys[i - 1] + (ys[i] - ys[i - 1]) * (p.held - xs[i - 1]) / (xs[i] - xs[i - 1]));
  }
  // The bases of a one-at-a-time sweep may lie outside every range, and then no scenario tells the centre.
  return { centre: centres[0] ?? null, effects };
}

// fittedEffects fits a sum of one term for each parameter by least squares, so that the effect of
// one is not blurred by the draws of the others. With rows enough, each term is a parabola.
function fittedEffects(column) {
  const rows = someRows(10000).filter((row) => Number.isFinite(valueAt(column, row)));
  const count = data.parameters.length;
  if (rows.length < 3) return { centre: null, effects: [] };
  const joint = rows.length > count + 2;
  const centre = meanOf(column, rows);
  const target = Float64Array.from(rows, (row) => valueAt(column, row) - centre);
  const terms = data.parameters.map((p) => termsOf(p, rows, rows.length >= 20 * count && p.levels.length > 2));
  const residual = leastSquares(terms.flat(), target, joint);
  const effects = data.parameters.map((p, k) => {
    const xs = rows.map((row) => p.values[row]);
    const from = least(xs), to = greatest(xs);
    const way = [from, ...Array.from({ length: 19 }, (_, i) => from + (to - from) * (i + 1) / 20), to];
    const ys = way.map((x) => centre + sum(terms[k].map((t) => t.weight * t.at(x))));
    return { p, from, to, atFrom: ys[0], atTo: ys.at(-1), least: least(ys), most: greatest(ys) };
  });
  return { centre, effects, fit: { joint, explained: 1 - dot(residual, residual) / dot(target, target) } };
}

function dot(a, b) {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

// termsOf returns a parameter's powers, each less its mean over the rows. An infinity is a step of
// its own from the end of the finite values, so the place at which it is drawn does not count.
function termsOf(p, rows, curved) {
  const middle = meanOf(p, rows);
  const clamped = (x) => p.infinities ? Math.min(Math.max(x, p.finite.low), p.finite.high) : x;
  const powers = (curved ? [1, 2] : [1]).map((degree) => (x) => ((clamped(x) - middle) / (p.high - p.low)) ** degree);
  const steps = [...p.infinities?.keys() ?? []].map((place) => (x) => Number(x === place));
  return [...powers, ...steps].map((shape) => {
    const raw = new Float64Array(rows.map((row) => shape(p.values[row])));
    const mean = sum(raw) / rows.length;
    const values = raw.map((x) => x - mean);
    return { at: (x) => shape(x) - mean, values, size: dot(values, values), weight: 0 };
  });
}

// leastSquares sets the terms' weights by coordinate descent, or if not joint each on its own,
// and returns the residual.
function leastSquares(terms, target, joint) {
  const residual = target.slice();
  const enough = 1e-12 * dot(target, target);
  const rounds = joint ? 1e8 / (terms.length * target.length) : 1;
  for (let round = 0, gain = Infinity; round < Math.min(rounds, 5000) && gain > enough; round++) {
    gain = 0;
    for (const term of terms.filter((t) => t.size > 1e-20)) {
      const step = dot(term.values, residual) / term.size;
      term.weight += step;
      gain += step * step * term.size;
      for (let i = 0; joint && i < residual.length; i++) residual[i] -= step * term.values[i];
    }
  }
  return residual;
}

// kinksAlong returns where the objective's slope changes along a line, each with the slopes before
// and after. Between two neighbours on different bases, it lies where their tangents meet.
function kinksAlong(p, rows) {
  const x = (i) => p.values[rows[i]], y = (i) => valueAt(data.objective, rows[i]);
  const basis = (i) => data.rows.outcomes[rows[i]];
  const secant = (i) => (y(i + 1) - y(i)) / (x(i + 1) - x(i));
  const noise = 1e-6 * (data.objective.high - data.objective.low) / (p.high - p.low) * (p.slope ? 1 : rows.length);
  const kinks = [];
  const add = (at, objective, before, after, from, to) => {
    if (!(Math.abs(after - before) > noise)) return;
    const last = kinks.at(-1);
    if (last && Math.abs(at - last.at) < 1e-5 * (p.high - p.low)) Object.assign(last, { after, to });
    else kinks.push({ at, objective, before, after, from, to });
  };
  for (let i = 0; i + 1 < rows.length; i++) {
    if (!p.slope) {
      if (i > 0 && basis(i - 1) !== basis(i + 1)) add(x(i), y(i), secant(i - 1), secant(i), x(i - 1), x(i + 1));
    } else if (basis(i) !== basis(i + 1)) {
      const before = valueAt(p.slope, rows[i]), after = valueAt(p.slope, rows[i + 1]);
      const meeting = (secant(i) - after) / (before - after);
      const inside = meeting > -0.01 && meeting < 1.01;
      const run = (inside ? Math.min(Math.max(meeting, 0), 1) : 0.5) * (x(i + 1) - x(i));
      add(x(i) + run, y(i) + run * secant(i), before, after, x(i), x(i + 1));
    }
  }
  const margin = 1e-5 * (p.high - p.low); // at an end of the range, one side is not in view
  return kinks.filter((kink) => kink.at > p.low + margin && kink.at < p.high - margin);
}
