// The head of the page: what was run, and how it came out.

const designTitles = {
  "grid": "A grid", "one-at-a-time": "A one-at-a-time sweep", "random": "A random sample",
  "lhs": "A Latin hypercube sample", "sobol": "A Sobol sample", "table": "A table",
};

function describeRun() {
  const { run, omitted } = data;
  const { model } = run;
  const parameters = counted(data.allParameters.length + omitted.parameters, "parameter");
  fill(document.getElementById("subtitle"),
    `${designTitles[run.design] ?? run.design} of ${counted(run.scenarios, "scenario")} over ${parameters}. `,
    `The model ${model.sense}s ${model.objective || "its objective"} over ${counted(model.variables, "variable")} `,
    `and ${counted(model.constraints, "row")}.`);
  fill(document.getElementById("origin"),
    `Run by lpsweep ${run.lpsweep_version} on ${run.started.slice(0, 10)}`,
    run.inputs && ` from ${run.inputs.join(", ")}`, `. Fingerprint ${run.fingerprint.slice(0, 16)}.`);
}

const tile = (title, figure, ...details) => card(title, el("div.figure", figure), ...details);

function statusTile() {
  const { counts, scenarios } = data.run;
  const statuses = Object.keys(statusColours).filter((status) => counts[status] > 0);
  return tile("With an optimum", percent(counts.optimal / scenarios),
    el("div.stack", statuses.map((s) => el("span", { style: `flex: ${counts[s] / scenarios}; background: ${statusColours[s]}` }))),
    el("div.legend", statuses.map((s) => keyed(statusColours[s], `${show(counts[s])} ${s}`))));
}

function extremeTile(title, extreme) {
  const place = placeOf(extreme.scenario);
  return tile(title, showIn(data.objective, extreme.objective), note(place.title),
    place.pairs.map((pair) => note(pair.join(" = "))));
}

function objectiveTiles() {
  const { run, spread, objective } = data;
  if (!run.best) return [];
  const brief = (x) => showIn(objective, x, 4);
  return [
    extremeTile("Best objective", run.best),
    extremeTile("Worst objective", run.worst),
    spread && tile(data.weighted ? "Expected objective" : "Mean objective", showIn(objective, objective.mean),
      note(`Median ${brief(spread.median)}; 90% lie from ${brief(spread.p5)} to ${brief(spread.p95)}`,
        run.counts.optimal < run.scenarios && ", of those with an optimum")),
    tile("Optimal bases", show(data.bases) + (data.moreBases ? "+" : ""), note("Scenarios on one basis share a kind of plan: the same rows bind.")),
  ];
}

function drawHistogram(box) {
  const { objective, spread: { shares, median } } = data;
  const edge = (i) => objective.low + (objective.high - objective.low) * i / shares.length;
  const measure = data.weighted ? "probability" : "share of scenarios";
  draw(box, {
    xAxis: xAxis("objective", { ...spanning(objective.low, objective.high), splitLine: { show: false } }),
    yAxis: yAxis(measure, { scale: false, axisLabel: { formatter: percent } }),
    tooltip: {
      formatter: ({ value: [from, to, share] }) =>
        tip(`${showIn(objective, from, 4)} to ${showIn(objective, to, 4)}`, [[measure, percent(share)]]),
    },
    series: [bars(shares.map((share, i) => [edge(i), edge(i + 1), share]), blue, {
      markLine: { silent: true, symbol: "none", precision: 20, data: [{ xAxis: median }], lineStyle: { color: ink }, label: { show: false } },
    })],
  });
}

// drawCases ranks the scenarios of a short table by name.
function drawCases(box) {
  const { objective } = data;
  const sign = data.run.model.sense === "maximize" ? 1 : -1;
  const rows = ranked(data.everyRow, (row) => isSolved(row) ? sign * valueAt(objective, row) : -Number.MAX_VALUE);
  const bar = (row) => ({ row, value: isSolved(row) ? valueAt(objective, row) : 0 });
  const label = ({ data: { row, value } }) => failureOf(row)?.status ?? showIn(objective, value, 5);
  draw(box, {
    grid: { top: 8, right: 64 },
    xAxis: xAxis("objective", { scale: false }),
    yAxis: nameAxis(rows.map(rowName)),
    tooltip: { formatter: (item) => rowTip(item.data.row, data.parameters.slice(0, 10)) },
    series: [{
      type: "bar", color: blue, barMaxWidth: 20, data: rows.map(bar),
      label: { show: true, position: "right", color: softInk, fontSize: 11, formatter: label },
    }],
  });
}

function showSummary() {
  const cards = el("div.cards");
  section("summary", "Summary", "", el("div.tiles", statusTile(), objectiveTiles()), cards, coverageNote());
  if (!data.objective.varies) {
    cards.append(card(data.run.best ? "The objective is the same wherever there is an optimum" : "No scenario has an optimum"));
    return;
  }
  const cases = data.isShortTable;
  const box = chartBox(cases ? Math.max(250, 60 + 22 * data.run.scenarios) : 250, "The objective over all scenarios");
  const tornado = tornadoCard();
  cards.append(tornado.node, cases
    ? card("The scenarios, best first", box)
    : card("How the objective is spread", note("Over every scenario with an optimum. The dashed line is the median."), box));
  tornado.start();
  if (cases) drawCases(box);
  else if (data.spread) drawHistogram(box);
}

function coverageNote() {
  const { omitted, run } = data;
  const held = data.everyRow.length;
  const subset = data.shape === "cloud" ? "a random sample" : "evenly spaced values of each parameter";
  return note(
    held < run.scenarios && `Curves, maps and the tornado are drawn from ${counted(held, "scenario")}: ${subset}. ` +
      "The other figures here, the failures, the table of columns and the frontier among all scenarios come from every one. ",
    omitted.parameters > 0 && `Left out for lack of room: the ${counted(omitted.parameters, "parameter")} of least effect. `,
    omitted.outputs > 0 && `Left out for lack of room: ${counted(omitted.outputs, "recorded column")}.`);
}
