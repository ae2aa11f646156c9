// The plane of two parameters, cut into cells: one for each scenario of a grid's slice, or for a
// sample as many as leave some scenarios in each.

function planeOf(px, py) {
  const cloud = data.shape === "cloud";
  const rows = cloud ? data.everyRow : slice(px, py);
  const crossed = px.levels.length * py.levels.length <= rows.length; // such as a grid given as a table
  const perCell = 6 * Math.min(data.parameters.length - 1, 8); // the other parameters must average out
  const most = cloud && !crossed ? Math.max(5, Math.round(Math.sqrt(rows.length / perCell))) : Infinity;
  const x = binsOf(px, most), y = binsOf(py, most);
  const members = Array.from({ length: x.count * y.count }, () => []);
  for (const row of rows) members[y.find(py.values[row]) * x.count + x.find(px.values[row])].push(row);
  return { px, py, x, y, rows, members, statuses: members.map(failedAs), exact: members.every((some) => some.length === 1) };
}

// regionsOf groups the rows by optimal basis, the largest first.
function regionsOf(plane) {
  const byBasis = new Map();
  for (const row of plane.rows.filter(isSolved)) {
    const basis = data.rows.outcomes[row];
    if (!byBasis.has(basis)) byBasis.set(basis, { rows: [] });
    byBasis.get(basis).rows.push(row);
  }
  const of = (row) => wholeOf(byBasis.get(data.rows.outcomes[row]));
  if (plane.exact) joinInterleaved(bordersOf(plane, of));
  const list = ranked([...byBasis.values()].filter((region) => !region.partOf), (region) => region.rows.length);
  list.forEach((region, i) => region.number = i + 1);
  if (plane.exact) colourApart(list, bordersOf(plane, of));
  else list.forEach((region, i) => region.colour = region.rows.length > 1 && lineColours[i] || "#c3ccd6");
  return { list, of, bases: byBasis.size, byCell: plane.exact && plane.members.map(([row]) => of(row)) };
}

const wholeOf = (region) => region?.partOf ? wholeOf(region.partOf) : region;

// bordersOf maps a region and a neighbour to how many cells' sides they share, and across how many
// of those the objective has no kink.
function bordersOf({ members, px, py, x }, regionOf) {
  const borders = new Map();
  const count = (region, other, smooth) => {
    if (!borders.has(region)) borders.set(region, new Map());
    const { sides = 0, smoothSides = 0 } = borders.get(region).get(other) ?? {};
    borders.get(region).set(other, { sides: sides + 1, smoothSides: smoothSides + smooth });
  };
  const meet = ([a], [b], { slope }) => {
    const region = regionOf(a), other = regionOf(b);
    if (!region || !other || region === other) return;
    const smooth = Boolean(slope) && Math.abs(valueAt(slope, a) - valueAt(slope, b)) <= 1e-6 * Math.max(-slope.low, slope.high);
    count(region, other, smooth);
    count(other, region, smooth);
  };
  members.forEach((rows, cell) => {
    if (cell % x.count > 0) meet(rows, members[cell - 1], px);
    if (cell >= x.count) meet(rows, members[cell - x.count], py);
  });
  return borders;
}

// joinInterleaved makes one region of bases that are optimal on the same ground. The solver stays
// with whichever it came from, which leaves stripes: a long border without a kink.
function joinInterleaved(borders) {
  const pairs = [];
  for (const [region, neighbours] of borders) {
    for (const [other, { sides, smoothSides }] of neighbours) {
      if (smoothSides === sides && sides > 12 * Math.sqrt(Math.max(region.rows.length, other.rows.length))) pairs.push([region, other]);
    }
  }
  for (const pair of pairs) {
    const [whole, part] = pair.map(wholeOf);
    if (whole === part) continue;
    whole.rows = whole.rows.concat(part.rows);
    part.partOf = whole;
  }
}

// colourApart gives each region a colour that its neighbours lack, while the colours last.
function colourApart(regions, borders) {
  regions.forEach((region, i) => {
    const taken = new Set([...borders.get(region)?.keys() ?? []].map((other) => other.colour));
    const inTurn = regionColours.map((_, k) => regionColours[(i + k) % regionColours.length]);
    region.colour = inTurn.find((colour) => !taken.has(colour)) ?? inTurn[0];
  });
}

// middleOf returns the row of a region that is nearest to its centre.
function middleOf({ px, py }, { rows }) {
  const cx = meanOf(px, rows), cy = meanOf(py, rows);
  const distance = (row) => Math.hypot((px.values[row] - cx) / (px.high - px.low), (py.values[row] - cy) / (py.high - py.low));
  return rows.reduce((best, row) => distance(row) < distance(best) ? row : best);
}

function cellTip(plane, cell, column, extra) {
  const { px, py, x, y } = plane;
  const rows = plane.members[cell];
  if (rows.length === 1) return rowTip(rows[0], [px, py, column], extra(rows[0]));
  const failed = rows.filter((row) => !isSolved(row)).length;
  return tip(counted(rows.length, "scenario"), [
    [px.name, x.describe(cell % x.count)],
    [py.name, y.describe(Math.floor(cell / x.count))],
    [`mean ${column.name}`, showIn(column, meanOf(column, rows))],
    failed > 0 && ["without an optimum", show(failed)],
  ]);
}
