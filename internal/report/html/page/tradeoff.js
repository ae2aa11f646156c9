// The frontier between the objective and a column: the scenarios that no other beats on both.

// rateAt is the objective's change per unit of the column, from the point before on the frontier.
const rateAt = (points, i) => i === 0 ? null : (points[i].objective - points[i - 1].objective) / Math.abs(points[i].value - points[i - 1].value);

function drawFrontier(box, column, points) {
  const { objective } = data;
  const rows = someRows(4000).filter((row) => Number.isFinite(valueAt(column, row)) && isSolved(row));
  const formatter = ({ dataIndex: i }) => {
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
      dots(rows, (row) => [valueAt(column, row), valueAt(objective, row)], paleBlue, [...data.parameters.slice(0, 6), column]),
      lineSeries(points.map((point) => [point.value, point.objective]), vermilion,
        { showSymbol: true, symbolSize: points.length > 40 ? 5 : 9, z: 5, tooltip: { formatter } }),
    ],
  });
}

function frontierTable(column, points, goal) {
  const most = 11;
  const listed = points.length <= most ? points : Array.from({ length: most }, (_, i) => points[Math.round(i * (points.length - 1) / (most - 1))]);
  const name = (scenario) => data.places[scenario].label || String(scenario);
  return table(["Scenario", column.name, "Objective", `Change per unit ${goal}`], [1, 2, 3], listed.map((point, i) => [
    name(point.scenario), showIn(column, point.value, 5), showIn(data.objective, point.objective), signed(rateAt(listed, i), 4),
  ]));
}

// likeliestTradeOff guesses what the reader weighs against the objective: a total before a
// variable before a parameter, and of those the one whose frontier covers the most ground.
function likeliestTradeOff(columns) {
  const preference = { total: 3, x: 2, activity: 2, parameter: 1 };
  const choices = columns.flatMap((weigh) => ["less", "more"].map((goal) => ({ weigh, goal })));
  return ranked(choices, ({ weigh, goal }) => {
    const points = weigh.frontier[goal];
    if (points.length < 2) return -1;
    const span = (key, c) => Math.abs(points[0][key] - points.at(-1)[key]) / (c.high - c.low);
    const ground = span("value", weigh) * span("objective", data.objective) * (1 - 2 / points.length);
    return (points.length > 3 ? preference[weigh.kind] ?? 0 : 0) + (goal === "less" ? 0.5 : 0) + ground / 2.1;
  })[0];
}

function showTradeOff() {
  const columns = data.columns.filter((c) => c.frontier);
  if (columns.length === 0) return;
  const state = likeliestTradeOff(columns);
  const cards = el("div.cards");
  const redraw = () => {
    const { weigh, goal } = state;
    const points = weigh.frontier[goal];
    const box = chartBox(380, `The objective against ${weigh.name}`);
    fill(cards,
      card(`The objective against ${weigh.name}`, box, el("div.legend", keyed(vermilion, "frontier"), keyed(paleBlue, "scenarios"))),
      card("Along the frontier", note(points.length === 1
        ? "There is no trade-off: one scenario is best on both counts."
        : `From the best objective on, and what each unit ${goal} does to it.`), frontierTable(weigh, points, goal)));
    drawFrontier(box, weigh, points);
  };
  const onchange = (event) => {
    state.goal = event.target.value;
    redraw();
  };
  const goals = ["less", "more"].map((goal) => el("option", { value: goal, selected: goal === state.goal }, `${goal} is better`));
  section("tradeoff", "Trade-off", "The trade-off with the objective",
    note("No scenario of the run beats one on the frontier on both counts."),
    el("div.controls", chooser("Weigh against", columns, state, "weigh", redraw), el("select", { name: "goal", ariaLabel: "Goal", onchange }, goals)),
    cards);
  redraw();
}
