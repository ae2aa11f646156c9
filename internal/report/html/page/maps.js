// Two parameters together: a heat map, and the regions in which one basis stays optimal.

const listedRegions = 8;

function drawHeat(box, legend, plane, column, regions) {
  const means = plane.members.map((rows, cell) => plane.statuses[cell] ? NaN : meanOf(column, rows));
  const low = least(means), high = greatest(means);
  const shade = (x) => rampPixels[Math.round(255 * ((x - low) / (high - low) || 0))];
  const outlined = plane.exact && regions.list.length <= 40 && plane.members.length >= 2500;
  drawRaster(box, plane, {
    colours: Uint32Array.from(means, (x) => Number.isNaN(x) ? 0 : shade(x)),
    groups: outlined && regions.byCell,
    describe: (cell) => cellTip(plane, cell, column, () => []),
  });
  const ramp = el("span.ramp", { style: `background: linear-gradient(90deg, ${viridis})` });
  fill(legend, low <= high && el("span", showIn(column, low, 4), ramp, showIn(column, high, 4)),
    statusKeys(plane.statuses, plane.exact ? "" : "mostly "));
}

function drawRegionCells(box, plane, regions) {
  const large = regions.list.slice(0, listedRegions).filter((region) => region.rows.length > plane.rows.length / 80);
  const label = (region) => {
    const row = middleOf(plane, region);
    return { value: [plane.px.values[row], plane.py.values[row]], name: String(region.number) };
  };
  const pixels = new Map(regionColours.map((colour) => [colour, pixelOf(colour)]));
  drawRaster(box, plane, {
    colours: Uint32Array.from(regions.byCell, (region) => pixels.get(region?.colour) ?? 0),
    groups: regions.list.length <= 300 && regions.byCell,
    describe: (cell) => cellTip(plane, cell, data.objective, (row) => [isSolved(row) && ["region", show(regions.of(row).number)]]),
    series: [{
      type: "scatter", silent: true, z: 5, symbolSize: 18, itemStyle: { color: "#fff", opacity: 0.9 }, data: large.map(label),
      label: { show: true, formatter: "{b}", color: ink, fontSize: 11, fontWeight: "bold" },
    }],
  });
}

function drawRegionDots(box, plane, regions) {
  const { px, py } = plane;
  const rows = someRows(6000);
  const point = (row) => [scattered(px, row), scattered(py, row)];
  const colourOf = (row) => regions.of(row)?.colour ?? statusColours[failureOf(row).status];
  const formatter = ({ data: { row } }) => rowTip(row, [px, py], [isSolved(row) && ["region", show(regions.of(row).number)]]);
  const series = (some, more) => {
    const drawn = dots(some, point, blue, [], { tooltip: { formatter }, itemStyle: { opacity: 0.85 }, ...more });
    drawn.data.forEach((item) => item.itemStyle = { color: colourOf(item.row) });
    return drawn;
  };
  const symbolSize = rows.length <= 200 ? 10 : 5;
  const cross = "path://M0,2L2,0L5,3L8,0L10,2L7,5L10,8L8,10L5,7L2,10L0,8L3,5Z";
  draw(box, {
    ...planeAxes(plane),
    series: [
      series(ranked(rows.filter(isSolved), (row) => regions.of(row).number), { symbolSize }),
      series(rows.filter((row) => !isSolved(row)), { symbol: cross, symbolSize: symbolSize + 1 }),
    ],
  });
}

function crossKeys(rows) {
  const statuses = new Set(rows.filter((row) => !isSolved(row)).map((row) => failureOf(row).status));
  return [...statuses].map((status) => glyphKey("✖", statusColours[status], status));
}

function rangeOver(column, rows) {
  const values = rows.map((row) => valueAt(column, row));
  const [low, high] = [least(values), greatest(values)].map((x) => showIn(column, x, 4));
  return low === high ? low : `${low} to ${high}`;
}

// inUse names the recorded variables that are not zero in a region.
function inUse(variables, { rows }) {
  const names = variables.filter((c) => rows.some((row) => Math.abs(valueAt(c, row)) > 1e-9)).map((c) => c.subject);
  return names.slice(0, 8).join(", ") + (names.length > 8 ? ` and ${names.length - 8} more` : "") || "none";
}

function regionTable(plane, regions) {
  const listed = regions.list.slice(0, listedRegions).filter((region) => plane.exact || region.rows.length > 1);
  if (listed.length === 0) return null;
  const figures = [data.objective, plane.px.slope, plane.py.slope].filter(Boolean);
  const variables = data.outputs.filter((c) => c.kind === "x" && c.varies);
  const line = (region) => [
    el("span.whole", swatch(region.colour), show(region.number)), percent(region.rows.length / plane.rows.length),
    ...figures.map((c) => rangeOver(c, region.rows)), ...variables.length ? [inUse(variables, region)] : [],
  ];
  return wideCard(listed.length < regions.list.length ? `The ${listed.length} largest regions` : "The regions", table(
    ["Region", "Share", ...figures.map((c) => c.kind === "slope" ? `Slope by ${c.subject}` : "Objective"),
      ...variables.length ? ["Varying variables in use"] : []],
    [1, ...figures.map((_, k) => 2 + k)], listed.map(line)));
}

function regionsNote(plane, regions) {
  const count = counted(regions.bases, "basis", "bases");
  if (regions.list.length < regions.bases) return `${count} in ${counted(regions.list.length, "region")}: some are optimal on the same ground.`;
  if (plane.exact) return `${count} in this plane. Inside a region the same rows bind.`;
  return `${count} among ${counted(plane.rows.length, "scenario")}. The commonest have a colour.`;
}

function drawMaps(cards, { across, up, colour }) {
  const plane = planeOf(across, up), regions = regionsOf(plane);
  const heat = chartBox(420, `Heat map of ${colour.name}`), map = chartBox(420, "Map of basis regions"), legend = el("div.legend");
  const heatNote = data.shape === "cloud" ? "The mean of the scenarios in each cell." : heldText(across, up) || "Click for a scenario's values.";
  fill(cards,
    card(`Heat map of ${colour.name}`, note(heatNote), heat, legend),
    card("Basis regions", note(regionsNote(plane, regions)), map,
      el("div.legend", plane.exact ? statusKeys(plane.statuses) : crossKeys(plane.rows))),
    regionTable(plane, regions));
  drawHeat(heat, legend, plane, colour, regions);
  (plane.exact ? drawRegionCells : drawRegionDots)(map, plane, regions);
}

function showMaps(byEffect) {
  const parameters = data.parameters.filter((p) => p.levels.length > 1);
  const likeliest = ranked(byEffect.filter((p) => parameters.includes(p)), (p) => Math.min(p.levels.length, 5)).slice(0, 2);
  const [across, up] = parameters.filter((p) => likeliest.includes(p));
  if (!up || data.shape === "spokes") return;
  const state = { across, up, colour: data.objective };
  const cards = el("div.cards"), choosers = el("div.controls"), held = sliders();
  let drawn = [];
  const redraw = () => {
    held.show(state.across, state.up);
    const wanted = [...Object.values(state), ...parameters.map((p) => p === state.across || p === state.up || p.held)];
    if (wanted.some((x, k) => x !== drawn[k])) drawMaps(cards, state);
    drawn = wanted;
  };
  const change = () => {
    if (state.across === state.up) { // choosing the other axis's parameter swaps the two
      [state.up, state.across] = drawn;
      for (const key of ["across", "up"]) choosers.querySelector(`[name=${key}]`).value = parameters.indexOf(state[key]);
    }
    redraw();
  };
  fill(choosers, chooser("Across", parameters, state, "across", change), chooser("Up", parameters, state, "up", change),
    chooser("Colour by", [data.objective, ...data.outputs.filter((c) => c.varies)], state, "colour", redraw), held.labels);
  section("maps", "Maps", "Two parameters together", choosers, cards);
  followHeld(redraw);
}
