// The tables: a few scenarios side by side, failures by reason, and the range of every column.

function showCases() {
  const rows = data.everyRow;
  const line = (c) => [shorten(titleOf(c), 40), ...rows.map((row) => showIn(c, valueAt(c, row), 5))];
  const statuses = ["status", ...rows.map((row) => failureOf(row)?.status ?? "optimal")];
  const lines = [statuses, ...data.columns.filter((c) => c.varies && c.kind !== "slope").map(line)];
  section("cases", "Scenarios", "The scenarios side by side", note("Columns that are the same in all of them are left out."),
    el("div.cards", el("div.card", table(["", ...rows.map(rowName)], rows.map((row) => row + 1), lines))));
}

function whereText(failure) {
  return (failure.where ?? []).map(({ low, high }, k) => {
    const p = data.allParameters[k];
    const range = low === high ? withUnit(p, low) : `${showIn(p, low)} to ${withUnit(p, high)}`;
    const slack = p.points ? 0 : 0.02 * (p.high - p.low); // a sample never quite reaches the ends
    return (low > p.low + slack || high < p.high - slack) && isMoved(p, low, high) && el("div.whole", `${shorten(p.name, 28)} ${range}`);
  });
}

function showFailures() {
  const { failures, run } = data;
  const heading = ["failures", "Failures", "Scenarios without an optimum"];
  if (failures.length === 0) {
    section(...heading, note("None: every scenario has an optimum."));
    return;
  }
  const placed = failures.some((failure) => failure.where);
  const line = (failure) => [
    el("span.whole", swatch(hatchStyle(failure.status)), failure.status), reasonText(failure),
    show(failure.count), percent(failure.count / run.scenarios), ...placed ? [whereText(failure)] : [],
    [String(failure.first), data.places[failure.first].label && `: ${data.places[failure.first].label}`],
  ];
  section(...heading,
    note("For the whole story of one, run ", el("code", solveCommand(failures[0].first))),
    el("div.cards", card(`${counted(run.scenarios - run.counts.optimal, "scenario")}, by reason`,
      table(["Status", "Reason", "Scenarios", "Share", ...placed ? ["All within"] : [], "First scenario"], [2, 3], failures.map(line)))));
}

function showColumns() {
  const { run } = data;
  const line = (c) => {
    const isParameter = c.kind === "parameter";
    const values = c.points ? `, ${counted(c.points, "value")}` : c.infinite ? `, no limit in ${show(c.infinite)}` : "";
    return [
      titleOf(c), kindTitles[c.kind], ...[c.low, c.mean, c.high].map((x) => showIn(c, x)),
      isParameter || !run.counts.optimal ? "" : percent((c.nonZero + (c.infinite ?? 0)) / run.counts.optimal),
      isParameter ? `base ${show(c.base ?? 0)}${values}` : c.infinite && `infinite in ${show(c.infinite)}`,
    ];
  };
  const holder = el("div");
  const redraw = (word) => fill(holder, table(["Column", "Kind", "Least", "Mean", "Greatest", "Not zero", ""], [2, 3, 4, 5],
    data.columns.filter((c) => c.name.toLowerCase().includes(word.toLowerCase())).map(line)));
  const search = el("input", { type: "search", oninput: (event) => redraw(event.target.value) });
  section("columns", "Columns", "Every column at a glance",
    data.columns.length > 12 && el("div.controls", el("label", "Find", search)), el("div.cards", el("div.card", holder)));
  redraw("");
}
