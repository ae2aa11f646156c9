// The reader's choices: which columns to draw, and where to hold the parameters that a chart does not move.

const kindTitles = {
  parameter: "Parameters", objective: "Objective", total: "Totals", x: "Variables", dual: "Shadow prices",
  slope: "Slopes", reduced_cost: "Reduced costs", slack: "Slacks", activity: "Activities",
  rhs_low: "Right-hand sides, lower limits", rhs_high: "Right-hand sides, upper limits",
  cost_low: "Costs, lower limits", cost_high: "Costs, upper limits",
};

function byKind(columns) {
  return Object.keys(kindTitles).map((kind) => [kind, columns.filter((c) => c.kind === kind)]).filter(([, some]) => some.length);
}

function columnSelect(columns, chosen, onChange) {
  const option = (c) => el("option", { value: columns.indexOf(c), selected: c === chosen }, c.name);
  const groups = byKind(columns).map(([kind, some]) => el("optgroup", { label: kindTitles[kind] }, some.map(option)));
  return el("select", { onchange: (event) => onChange(columns[event.target.value]) }, groups);
}

// adder offers the columns that a view does not show yet.
function adder(columns, onAdd) {
  const select = columnSelect(columns, null, onAdd);
  select.prepend(el("option", { disabled: true }, `Add one of ${columns.length} more…`));
  return Object.assign(select, { selectedIndex: 0, ariaLabel: "Add" });
}

// chooser lets the reader set state[key] to one of the columns.
function chooser(label, columns, state, key, redraw) {
  const select = columnSelect(columns, state[key], (column) => {
    state[key] = column;
    redraw();
  });
  return columns.length > 1 && el("label", label, Object.assign(select, { name: key }));
}

// picker lets the reader set state[key] to one of some values, each given with its text.
function picker(choices, state, key, redraw) {
  const onchange = (event) => {
    [state[key]] = choices[event.target.selectedIndex];
    redraw();
  };
  return el("select", { name: key, ariaLabel: key, onchange }, choices.map(([value, text]) => el("option", { selected: value === state[key] }, text)));
}

const heldViews = [];

// followHeld draws a view now, and again when a held value moves.
function followHeld(redraw) {
  heldViews.push(redraw);
  redraw();
}

let heldFrame = 0;

function hold(p, value) {
  p.held = value;
  cancelAnimationFrame(heldFrame);
  heldFrame = requestAnimationFrame(() => heldViews.forEach((redraw) => redraw()));
}

// sliders has one for each parameter of a grid. Call show with those that the view moves itself.
function sliders() {
  const parameters = data.shape === "lattice" ? data.parameters : [];
  const labels = parameters.map((p) => el("label", `Hold ${p.name} at`,
    el("input", { type: "range", max: p.levels.length - 1, oninput: (event) => hold(p, p.levels[event.target.value]) }),
    el("output")));
  const show = (...free) => parameters.forEach((p, k) => {
    labels[k].hidden = free.includes(p);
    labels[k].querySelector("input").value = p.levels.indexOf(p.held);
    labels[k].querySelector("output").value = withUnit(p, p.held);
  });
  return { labels, show };
}

// heldText says where the parameters other than the free ones are.
function heldText(...free) {
  const others = data.parameters.filter((p) => !free.includes(p));
  if (others.length === 0) return "";
  if (data.shape === "spokes") return "The others at their base values.";
  return `At ${others.map((p) => `${p.name} = ${withUnit(p, p.held)}`).join(", ")}.`;
}

// holdOnSolvedGround moves the held point to the middle of the scenarios with an optimum, if it has none.
function holdOnSolvedGround() {
  const solved = data.everyRow.filter(isSolved);
  if (data.shape !== "lattice" || solved.length === 0 || slice().some(isSolved)) return;
  const centre = data.parameters.map((p) => meanOf(p, solved));
  const distance = (row) => sum(data.parameters.map((p, k) => ((p.values[row] - centre[k]) / (p.high - p.low)) ** 2));
  const [row] = ranked(solved, (row) => -distance(row));
  for (const p of data.parameters) p.held = p.values[row];
}
