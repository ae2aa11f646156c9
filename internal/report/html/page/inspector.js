// The panel that shows all the values of one scenario.

function solveCommand(scenario) {
  const sweep = data.run.inputs?.[0] ?? `${data.run.name}.toml`;
  const quoted = /^[\w./:\\][\w./:\\-]*$/.test(sweep) ? sweep : `'${sweep.replaceAll("'", "'\\''")}'`;
  return `lpsweep solve ${quoted} --scenario ${scenario}`;
}

function inspect(row) {
  const panel = document.getElementById("inspector");
  const failure = failureOf(row);
  const holdHere = () => data.parameters.forEach((p) => hold(p, p.values[row]));
  const columns = failure ? data.allParameters : data.columns;
  fill(panel,
    el("button", { onclick: () => panel.hidden = true }, "Close"),
    el("h2", rowTitle(row)),
    note(failure ? `${failure.status}: ${reasonText(failure)}` : "optimal"),
    el("code", solveCommand(data.scenarios[row])),
    data.shape === "lattice" && data.parameters.length > 1 && el("div.controls", el("button", { onclick: holdHere }, "Hold the charts here")),
    byKind(columns).map(([kind, some]) => table([kindTitles[kind], ""], [1], some.map((c) => [c.subject, withUnit(c, valueAt(c, row))]))));
  panel.hidden = false;
}

addEventListener("keydown", (event) => {
  if (event.key === "Escape") document.getElementById("inspector").hidden = true;
});
