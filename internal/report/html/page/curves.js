// The objective against each parameter: a line with its kinks and slope, or a sample and its mean.

const curvesAtFirst = 6;

// rangeBand shades the least to the greatest objective of all scenarios.
function rangeBand(p) {
  const bins = p.profile.filter((bin) => bin.solved > 0);
  const renderItem = ({ dataIndex, coordSys }, api) => dataIndex > 0 ? null : {
    type: "polygon", style: { fill: blue, opacity: 0.1 },
    shape: { points: [...bins.map((b) => api.coord([b.at, b.low])), ...bins.map((b) => api.coord([b.at, b.high])).reverse()] },
    clipPath: { type: "rect", shape: { x: coordSys.x, y: coordSys.y, width: coordSys.width, height: coordSys.height } },
  };
  return {
    type: "custom", renderItem, silent: true, z: 1, tooltip: { show: false }, encode: { x: 0, y: [1, 2] },
    data: bins.map((bin) => [bin.at, bin.low, bin.high]),
  };
}

function kinkMarks(kinks) {
  const bend = (kink) => Math.abs(kink.after - kink.before);
  const sharpest = greatest(kinks.map(bend));
  const marked = ranked(kinks, bend).filter((kink, i) => i < 12 || bend(kink) > sharpest / 20).slice(0, 30);
  return {
    type: "scatter", symbol: "diamond", z: 5, silent: true, itemStyle: { color: orange, borderColor: "#fff", opacity: 1 },
    tooltip: { show: false },
    data: marked.map((kink) => ({ value: [kink.at, kink.objective], symbolSize: 7 + 7 * Math.sqrt(bend(kink) / sharpest) })),
  };
}

// slopePoints is the slope along a line, with an upright step at each kink.
function slopePoints(p, rows, kinks) {
  const margin = 1e-5 * (p.high - p.low);
  const clear = rows.filter((row) => kinks.every((kink) => Math.abs(kink.at - p.values[row]) > margin));
  const points = [
    ...clear.map((row) => [p.values[row], valueAt(p.slope, row)]),
    ...kinks.flatMap((kink) => [[kink.at, kink.before], [kink.at, kink.after]]),
  ];
  return points.sort((a, b) => a[0] - b[0]).map(([x, slope]) => [x, plotted(p.slope, slope)]);
}

// frameOf gives charts that lie one above the other the same sides, with room for their ticks.
function frameOf(...columns) {
  const digits = columns.filter(Boolean).flatMap((c) => [c.low, c.high].map((x) => showIn(c, x, 2).length));
  return { left: 16 + 6.5 * Math.min(Math.max(...digits, 6), 16), right: 18, outerBoundsMode: "none" };
}

function drawCurve(box, p, rows, kinks, banded) {
  const { objective } = data;
  const markArea = failedStretches(stopsAlong(p));
  const points = rows.map((row) => [p.values[row], plotted(objective, valueAt(objective, row))]);
  const frame = frameOf(objective, p.slope);
  const option = {
    grid: [{ ...frame, top: 30, bottom: p.slope ? 158 : 44 }],
    xAxis: [parameterAxis(p, p.slope && { name: "", axisLabel: { show: false } })],
    yAxis: [yAxis("objective")],
    axisPointer: { link: [{ xAxisIndex: "all" }] },
    series: [lineSeries(points, blue, { markArea }), kinkMarks(kinks), ...banded ? [rangeBand(p)] : []],
  };
  if (p.slope) {
    option.grid.push({ ...frame, height: 80, bottom: 44 });
    option.xAxis.push(parameterAxis(p, { gridIndex: 1 }));
    option.yAxis.push(yAxis(`slope: objective per ${/^\p{L}/u.test(p.unit ?? "") ? p.unit : "unit"}`, { gridIndex: 1, splitNumber: 2, nameGap: 10 }));
    option.series.push(lineSeries(slopePoints(p, rows, kinks), vermilion, { xAxisIndex: 1, yAxisIndex: 1, showSymbol: false, markArea }));
  }
  followLine(box, option, p, rows, (row) => rowTip(row, [p, objective, p.slope]));
}

// kinkTable gives a place if the line is fine. In a coarse one, a stretch may hide several kinks.
function kinkTable(p, kinks, fine) {
  if (kinks.length === 0) return note("No kink in view.");
  const listed = ranked(kinks, (kink) => Math.abs(kink.after - kink.before)).slice(0, 4).sort((a, b) => a.at - b.at);
  const slope = (x) => p.slope ? showIn(p.slope, x, 4) : show(x, 4);
  const place = (kink) => fine ? `near ${withUnit(p, kink.at, 4)}` : `${showIn(p, kink.from, 4)} to ${withUnit(p, kink.to, 4)}`;
  return table([kinks.length > listed.length ? `Sharpest of ${kinks.length} kinks` : "Kink", "Slope before", "After"], [1, 2],
    listed.map((kink) => [place(kink), slope(kink.before), slope(kink.after)]));
}

function curveCard(p, banded) {
  const rows = lineAlong(p), kinks = kinksAlong(p, rows);
  const box = chartBox(p.slope ? 360 : 250, `The objective against ${p.name}`);
  const legend = el("div.legend", kinks.length > 0 && glyphKey("◆", orange, "kink"), statusKeys(rows.map((row) => failureOf(row)?.status)));
  return { node: card(p.name, note(heldText(p)), box, legend, kinkTable(p, kinks, rows.length >= 25)), start: () => drawCurve(box, p, rows, kinks, banded) };
}

function drawCloud(box, p, rows) {
  const { objective } = data;
  const point = (row) => [scattered(p, row), valueAt(objective, row)];
  const failing = p.profile.some((bin) => bin.solved < bin.count);
  const binTip = ({ dataIndex }) => {
    const bin = p.profile[dataIndex];
    return tip(`${counted(bin.count, "scenario")} around ${withUnit(p, bin.at, 4)}`, [
      ["mean objective", showIn(objective, bin.mean)],
      ["range", `${showIn(objective, bin.low)} to ${showIn(objective, bin.high)}`],
      failing && ["without an optimum", percent(1 - bin.solved / bin.count)],
    ]);
  };
  const margin = 0.07 * (p.high - p.low), span = around(p, p.low - margin, p.high + margin);
  const frame = frameOf(objective);
  const means = data.run.scenarios > 40 ? p.profile.map((bin) => [bin.at, bin.mean]) : [];
  const option = {
    grid: [{ ...frame, top: 30, bottom: failing ? 114 : 44 }],
    xAxis: [parameterAxis(p, { ...span, ...failing && { name: "", axisLabel: { show: false }, axisTick: { show: false } } })],
    yAxis: [yAxis("objective")],
    series: [
      dots(rows.filter(isSolved), point, means.length ? paleBlue : blue, [p]),
      lineSeries(means, blue, { showSymbol: true, symbolSize: 6, z: 5, tooltip: { formatter: binTip } }),
    ],
  };
  if (failing) {
    option.grid.push({ ...frame, height: 36, bottom: 44 });
    option.xAxis.push(parameterAxis(p, { ...span, gridIndex: 1 }));
    option.yAxis.push(yAxis("without an optimum", { gridIndex: 1, scale: false, splitNumber: 1, nameGap: 10, axisLabel: { formatter: percent } }));
    const half = Math.min(0.5 / p.profile.length, 0.03) * (p.high - p.low);
    const shares = p.profile.map((bin) => [bin.at - half, bin.at + half, 1 - bin.solved / bin.count]);
    option.series.push(bars(shares, statusColours.infeasible, { xAxisIndex: 1, yAxisIndex: 1, tooltip: { formatter: binTip } }));
  }
  draw(box, option);
}

function cloudCard(p) {
  const box = chartBox(300, `The objective against ${p.name}`);
  return { node: card(p.name, box), start: () => drawCloud(box, p, someRows(1500)) };
}

// hidesAnEffect reports a parameter that does nothing at the held point, but something elsewhere.
function hidesAnEffect() {
  const means = (p) => p.profile.filter((bin) => bin.solved > 0).map((bin) => bin.mean);
  const matters = (p) => greatest(means(p)) - least(means(p)) > 0.01 * (data.objective.high - data.objective.low);
  return data.shape === "lattice" && effectsOn(data.objective).effects.some((e) => e.most === e.least && matters(e.p));
}

function showCurves(byEffect) {
  const cloud = data.shape === "cloud";
  const state = { shown: byEffect.slice(0, curvesAtFirst), banded: hidesAnEffect() };
  const cards = el(state.shown.length > 2 && state.shown.length !== 4 ? "div.cards.small" : "div.cards");
  const held = sliders(), more = el("label");
  const redraw = (change) => {
    Object.assign(state, change);
    held.show(...byEffect.length === 1 ? byEffect : []);
    const rest = byEffect.filter((p) => !state.shown.includes(p));
    fill(more, rest.length > 0 && ["Those of most effect come first.", adder(rest, (p) => redraw({ shown: [p, ...state.shown] }))]);
    const views = state.shown.map((p) => cloud ? cloudCard(p) : curveCard(p, state.banded));
    fill(cards, views.map((view) => view.node));
    views.forEach((view) => view.start());
  };
  const band = el("input", { type: "checkbox", checked: state.banded, onchange: () => redraw({ banded: band.checked }) });
  section("curves", "Objective", "The objective against each parameter",
    note(cloud
      ? "Each dot is a scenario, with the other parameters wherever they fell. A line is the mean of all scenarios. Click a dot for its values."
      : "The slope is what one more unit is worth. At a kink the plan changes, and the slope with it. Click for a scenario's values."),
    el("div.controls", held.labels, data.shape === "lattice" && byEffect.length > 1 && el("label", band, "Shade the range of all scenarios"), more),
    cards);
  followHeld(redraw);
}
