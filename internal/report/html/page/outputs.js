// Recorded variables, totals, shadow prices and the rest against a parameter, one chart for each kind.

const linesAtFirst = 5;

const kindMeasures = { x: "value", total: "value", dual: "objective per unit of the row", reduced_cost: "objective per unit of the variable" };

// liveliest returns the columns that move most along the stops, without those that repeat another.
function liveliest(columns, stops) {
  if (columns.length <= linesAtFirst) return columns;
  const courses = new Map(columns.map((c) => [c, stops.map((stop) => meanOf(c, stop.rows)).filter(Number.isFinite)]));
  const swing = (c) => Math.max(greatest(courses.get(c)) - least(courses.get(c)), 0);
  const moving = ranked(columns, swing).filter((c, i) => i === 0 || swing(c) > 1e-9);
  const signatures = moving.map((c) => String(courses.get(c).map((x) => x.toPrecision(4))));
  return moving.filter((_, i) => signatures.indexOf(signatures[i]) === i).slice(0, linesAtFirst);
}

// usualValues is an unseen series that widens the axis to the columns' scatter. Without it, the
// chance wobble of a mean would fill the chart and look like an effect.
function usualValues(p, columns) {
  const points = columns.flatMap((c) => {
    const values = someRows(1000).map((row) => valueAt(c, row)).filter(Number.isFinite).sort((a, b) => a - b);
    return [0.1, 0.9].map((share) => [p.low, plotted(c, values[Math.floor(share * values.length)])]);
  });
  return { type: "scatter", symbolSize: 0, silent: true, tooltip: { show: false }, data: points };
}

function drawOutputs(box, kind, p, stops, lines) {
  const cloud = data.shape === "cloud";
  const series = [...lines].map(([c, colour]) => lineSeries(stops.map((stop) => [stop.at, plotted(c, meanOf(c, stop.rows))]), colour));
  series.push({ type: "line", data: [], markArea: failedStretches(stops) });
  const values = (rows) => [...lines].map(([c, colour]) => [keyed(colour, c.subject), showIn(c, meanOf(c, rows))]);
  const option = { xAxis: parameterAxis(p), yAxis: yAxis((cloud ? "mean " : "") + (kindMeasures[kind] ?? "value")), series };
  if (cloud) {
    const formatter = ([{ dataIndex }]) => tip(`${p.name}: ${stops[dataIndex].text}`, values(stops[dataIndex].rows));
    draw(box, { ...option, series: [...series, usualValues(p, [...lines.keys()])], tooltip: { trigger: "axis", formatter } });
    return;
  }
  const rows = stops.map((stop) => stop.rows[0]);
  followLine(box, option, p, rows, (row) => rowTip(row, [p], isSolved(row) ? values([row]) : []));
}

// outputCard draws the liveliest columns of a kind, until the reader picks others.
function outputCard(kind, columns) {
  const box = chartBox(300, `${kindTitles[kind]} against a parameter`), legend = el("div.legend");
  let lines = new Map(); // column to colour
  let picked = false;
  const redraw = (p, stops) => {
    if (!picked) lines = new Map(liveliest(columns, stops).map((c, i) => [c, lineColours[i]]));
    const toggle = (c) => {
      picked = true;
      if (!lines.delete(c)) lines.set(c, lineColours.find((colour) => ![...lines.values()].includes(colour)));
      redraw(p, stops);
    };
    const rest = columns.filter((c) => !lines.has(c));
    fill(legend,
      [...lines].map(([c, colour]) => el("button", { title: "Remove", onclick: () => toggle(c) }, swatch(colour), `${c.subject} ×`)),
      rest.length > 0 && lines.size < lineColours.length && adder(rest, toggle),
      statusKeys(stops.map((stop) => failedAs(stop.rows)), data.shape === "cloud" ? "mostly " : ""));
    drawOutputs(box, kind, p, stops, lines);
  };
  return { node: card(kindTitles[kind], box, legend), redraw };
}

function showOutputs(byEffect) {
  const recorded = data.outputs.filter((c) => c.kind !== "slope");
  const parameters = data.parameters.filter((p) => p.levels.length > 1);
  const heading = ["outputs", "Plan and prices", "The plan and its prices against a parameter"];
  if (recorded.length === 0 || parameters.length === 0) {
    section(...heading, note("This run recorded no variables, totals or shadow prices. Ask for them under [output] in the sweep file."));
    return;
  }
  const state = { against: byEffect.find((p) => parameters.includes(p)) };
  const views = byKind(recorded).map(([kind, columns]) => outputCard(kind, columns));
  const held = sliders();
  const redraw = () => {
    held.show(state.against);
    const stops = stopsAlong(state.against);
    views.forEach((view) => view.redraw(state.against, stops));
  };
  section(...heading,
    note("The columns that move most are drawn first", data.shape === "cloud" ? ", as means over whatever the other parameters did." : "."),
    el("div.controls", chooser("Against", parameters, state, "against", redraw), held.labels),
    el("div.cards", views.map((view) => view.node)));
  followHeld(redraw);
}
