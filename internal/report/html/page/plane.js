// The plane of two parameters, cut into cells: one for each scenario of a grid's slice, or for a
// sample as many as leave some scenarios in each.

function planeOf(px, py) {
  const cloud = data.shape === "cloud";
  const rows = cloud ? data.everyRow : slice(px, py);
  const crossed = px.levels.length * py.levels.length <= rows.length; // such as a grid given as a table
  const most = cloud && !crossed ? Math.max(5, Math.round(Math.sqrt(rows.length / 6))) : Infinity;
  const x = binsOf(px, most), y = binsOf(py, most);
  const members = Array.from({ length: x.count * y.count }, () => []);
  for (const row of rows) members[y.find(py.values[row]) * x.count + x.find(px.values[row])].push(row);
  // A cell counts as failed if most of its scenarios are.
  const statuses = members.map((some) => {
    const failed = some.filter((row) => !isSolved(row));
    return 2 * failed.length > some.length ? failureOf(failed[0]).status : null;
  });
  return { px, py, x, y, rows, members, statuses, exact: members.every((some) => some.length === 1) };
}

// regionsOf groups the rows by optimal basis, the largest first.
function regionsOf(plane) {
  const byBasis = new Map();
  for (const row of plane.rows.filter(isSolved)) {
    const basis = data.rows.outcomes[row];
    if (!byBasis.has(basis)) byBasis.set(basis, { rows: [], neighbours: new Set() });
    byBasis.get(basis).rows.push(row);
  }
  const list = ranked([...byBasis.values()], (region) => region.rows.length);
  list.forEach((region, i) => region.number = i + 1);
  const regions = { list, of: (row) => byBasis.get(data.rows.outcomes[row]) };
  if (plane.exact) {
    regions.byCell = plane.members.map(([row]) => regions.of(row));
    colourApart(plane, regions);
  } else {
    list.forEach((region, i) => region.colour = region.rows.length > 1 && lineColours[i] || "#c3ccd6");
  }
  return regions;
}

// colourApart gives each region a colour that its neighbours lack, while the colours last.
function colourApart(plane, { list, byCell }) {
  const width = plane.x.count;
  byCell.forEach((region, cell) => {
    for (const other of [cell % width > 0 && byCell[cell - 1], byCell[cell - width]]) {
      if (region && other && other !== region) {
        region.neighbours.add(other);
        other.neighbours.add(region);
      }
    }
  });
  list.forEach((region, i) => {
    const taken = new Set([...region.neighbours].map((other) => other.colour));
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
