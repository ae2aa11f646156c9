// The frontier between the objective and a column: the scenarios that no other beats on both.

// rateAt is the objective's change per unit of the column, from the point before on the frontier.
const rateAt = (points, i) => i === 0 ? null : (points[i].objective - points[i - 1].objective) / Math.abs(points[i].value - points[i - 1].value);

// frontierOf returns the frontier of all scenarios, or of those in which only one parameter moves.
function frontierOf({ weigh, goal, moving }, line = moving && lineAlong(moving)) {
  if (!moving) return weigh.frontier[goal];
  const sense = data.run.model.sense === "maximize" ? 1 : -1, sign = goal === "more" ? 1 : -1;
  const noise = (c) => 1e-6 * (c.high - c.low);
  const all = line.map((row) => ({ row, scenario: data.scenarios[row], objective: valueAt(data.objective, row), value: valueAt(weigh, row) }));
  const points = [];
  for (const point of ranked(all.filter(({ row, value }) => isSolved(row) && Number.isFinite(value)), (p) => sense * p.objective)) {
    const last = points.at(-1);
    if (last && sign * (point.value - last.value) <= noise(weigh)) continue;
    if (last && Math.abs(point.objective - last.objective) <= noise(data.objective)) points.pop();
    points.push(point);
  }
  return points;
}

function drawFrontier(box, { weigh: column, moving }, points) {
  const { objective } = data;
  const rows = (moving ? lineAlong(moving) : someRows(4000)).filter((row) => Number.isFinite(unplaced(column, valueAt(column, row))) && isSolved(row));
  const formatter = ({ dataIndex: i }) => {
    if (moving) return rowTip(points[i].row, [moving, column]);
    const place = placeOf(points[i].scenario);
    return tip(place.title, [
      ["objective", showIn(objective, points[i].objective)],
      [column.name, withUnit(column, points[i].value)],
      ...place.pairs.filter(([name]) => name !== column.name),
    ]);
  };
  draw(box, {
    xAxis: xAxis(titleOf(column)),
    yAxis: yAxis("objective"),
    series: [
      dots(rows, (row) => [column, objective].map((c) => plotted(c, valueAt(c, row))), paleBlue, [...data.parameters.slice(0, 6), column]),
      lineSeries(points.map((p) => ({ value: [plotted(column, p.value), plotted(objective, p.objective)], row: p.row })), vermilion,
        { showSymbol: true, symbolSize: points.length > 40 ? 5 : 9, z: 5, tooltip: { formatter } }),
    ],
  });
}

function frontierTable(column, points, goal) {
  const most = 11;
  const listed = points.length <= most ? points : Array.from({ length: most }, (_, i) => points[Math.round(i * (points.length - 1) / (most - 1))]);
  const name = (scenario) => data.places[scenario]?.label || String(scenario);
  return table(["Scenario", column.name, "Objective", `Change per unit ${goal}`], [1, 2, 3], listed.map((point, i) => [
    name(point.scenario), showIn(column, point.value, 5), showIn(data.objective, point.objective), signed(rateAt(listed, i), 4),
  ]));
}

// likeliestTradeOff guesses what the reader weighs against the objective: something that the plan
// adds up to, of which less is better, with a frontier that is long in both directions.
function likeliestTradeOff(columns, leading) {
  const preference = { activity: 1.2, total: 1, x: 0.7, parameter: 0.4 };
  // With many parameters, the frontier of all would only show the others at their kindest.
  const moving = data.shape !== "cloud" && data.parameters.length > 2 ? leading : null;
  const line = moving && lineAlong(moving);
  const choices = columns.filter((c) => c.kind !== "parameter" || c === leading)
    .flatMap((weigh) => ["less", "more"].map((goal) => ({ weigh, goal, moving })));
  return ranked(choices, (choice) => {
    const points = frontierOf(choice, line);
    if (points.length < 2) return 0;
    const span = (key, c) => Math.abs(points[0][key] - points.at(-1)[key]) / (c.high - c.low);
    const ground = Math.sqrt(span("value", choice.weigh) * span("objective", data.objective)) * (1 - 1.9 / points.length);
    return ground * (preference[choice.weigh.kind] ?? 0.1) * (choice.goal === "less" ? 1.5 : 1);
  })[0];
}

function frontierNote({ goal, moving }, points) {
  if (points.length === 0) return "No scenario here has a value.";
  if (points.length === 1) return "There is no trade-off: one scenario is best on both counts.";
  return `From the best objective on, and what each unit ${goal} does to it. ${moving ? heldText(moving) : ""}`;
}

function showTradeOff(byEffect) {
  const columns = data.columns.filter((c) => c.frontier);
  if (columns.length === 0) return;
  const state = likeliestTradeOff(columns, byEffect[0]);
  const cards = el("div.cards"), held = sliders();
  const redraw = () => {
    held.show(...state.moving ? [state.moving] : data.parameters);
    const points = frontierOf(state), title = `The objective against ${state.weigh.name}`;
    const box = chartBox(380, title);
    fill(cards,
      card(title, box, el("div.legend", keyed(vermilion, "frontier"), keyed(paleBlue, "other scenarios"))),
      card("Along the frontier", note(frontierNote(state, points)), frontierTable(state.weigh, points, state.goal)));
    drawFrontier(box, state, points);
  };
  const among = [[null, "among all scenarios"], ...data.parameters.map((p) => [p, `moving only ${p.name}`])];
  section("tradeoff", "Trade-off", "The trade-off with the objective",
    note("A scenario is on the frontier if no other beats it on both counts."),
    el("div.controls", chooser("Weigh against", columns, state, "weigh", redraw),
      picker([["less", "less is better"], ["more", "more is better"]], state, "goal", redraw),
      data.shape !== "cloud" && data.parameters.length > 1 && picker(among, state, "moving", redraw), held.labels),
    cards);
  followHeld(redraw);
}
