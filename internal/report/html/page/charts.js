// What the charts share. The colours are Okabe and Ito's and Paul Tol's, and viridis, all made for
// readers with colour blindness; ground without an optimum is hatched as well.

const ink = "#1b2733", softInk = "#566573", rule = "#e8ecf0";
const blue = "#0072b2", orange = "#e69f00", vermilion = "#d55e00", paleBlue = "#9cc7e4";
const lineColours = [blue, orange, "#009e73", "#cc79a7", "#56b4e9", vermilion, ink, "#999933"];
const regionColours = ["#77aadd", "#eedd88", "#44bb99", "#ee8866", "#99ddff", "#ffaabb", "#bbcc33", "#aaaa00"];
const viridis = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"];
const statusColours = { optimal: blue, infeasible: "#7d8791", unbounded: "#cc79a7", limit: orange, error: vermilion };
const hatchGround = "#f3f4f6";

const hatchStyle = (status) =>
  `repeating-linear-gradient(135deg, ${statusColours[status]} 0 1.5px, ${hatchGround} 1.5px 4px)`;

function hatchPattern(status) {
  const image = el("canvas", { width: 8, height: 8 });
  const pen = image.getContext("2d");
  pen.fillStyle = hatchGround;
  pen.fillRect(0, 0, 8, 8);
  pen.fillStyle = statusColours[status];
  for (let i = 0; i < 8; i++) pen.fillRect(i, 7 - i, 1, 1);
  return { image, repeat: "repeat" };
}

// statusKeys is the legend of those of the statuses that are not null.
const statusKeys = (statuses, prefix = "") => [...new Set(statuses)].filter(Boolean).map((status) => keyed(hatchStyle(status), prefix + status));

const chartBox = (height, label) => el("div.chart", { style: `height: ${height}px`, role: "img", ariaLabel: label });

const charts = new Set();

addEventListener("resize", () => charts.forEach((chart) => chart.resize()));

// draw puts a chart in a box that is on the page. A click on a point that has a row opens it.
function draw(box, { tooltip, grid, ...option }) {
  for (const old of charts) {
    if (old.getDom() === box || !old.getDom().isConnected) {
      charts.delete(old);
      old.dispose();
    }
  }
  const chart = echarts.init(box);
  charts.add(chart);
  chart.setOption({
    animation: false,
    textStyle: { fontFamily: getComputedStyle(document.body).fontFamily },
    grid: Array.isArray(grid) ? grid : { left: 8, right: 16, top: 30, bottom: 8, outerBoundsMode: "same", ...grid },
    tooltip: { confine: true, transitionDuration: 0, padding: [6, 10], borderColor: "#c3ccd6", ...tooltip },
    ...option,
  });
  chart.on("click", (event) => event.data?.row !== undefined && inspect(event.data.row));
  return chart;
}

function axis(name, more) {
  return {
    type: "value", scale: true, name: shorten(name, 70), nameTextStyle: { color: ink, fontSize: 12 },
    axisLine: { show: false, onZero: false }, axisTick: { show: false }, splitLine: { lineStyle: { color: rule } },
    ...more,
    axisLabel: { color: softInk, fontSize: 11, hideOverlap: true, formatter: tick, ...more?.axisLabel },
  };
}

const xAxis = (name, more) => axis(name, { nameLocation: "middle", nameGap: 26, ...more });
const yAxis = (name, more) => axis(name, { nameGap: 12, nameTextStyle: { color: ink, fontSize: 12, align: "left" }, ...more });

// spanning makes an axis end at the given values, which get a label only if they are short.
function spanning(min, max) {
  const isShort = (x) => Number(x.toPrecision(3)) === x;
  return { min, max, axisLabel: { showMinLabel: isShort(min), showMaxLabel: isShort(max) } };
}

// around is for an axis that reaches past a parameter's values. If those are few, they are its ticks.
function around(p, min, max) {
  const customValues = p.levels.length <= 12 ? p.levels : undefined;
  const formatter = customValues ? (x) => showIn(p, x, 4) : tick;
  return {
    min, max, splitLine: { show: false }, axisTick: { show: true, customValues },
    axisLabel: { customValues, formatter, showMinLabel: Boolean(customValues), showMaxLabel: Boolean(customValues) },
  };
}

const parameterAxis = (p, more) => xAxis(titleOf(p), withInfinities(p, { ...spanning(p.low, p.high), ...more }));

const nameAxis = (names) => ({
  type: "category", data: names.map((name) => shorten(name, 28)), inverse: true,
  axisLine: { show: false, onZero: false }, axisTick: { show: false }, axisLabel: { color: ink, interval: 0 },
});

// plotted is a value as a chart takes it: a gap for none, and without rounding noise that would
// stretch a flat line over the whole axis.
function plotted(column, x) {
  if (!Number.isFinite(x)) return null;
  return Math.abs(x) < 1e-11 * Math.max(-column.low, column.high) ? 0 : x;
}

function lineSeries(points, colour, more) {
  return {
    type: "line", data: points, color: colour, lineStyle: { width: 2 }, symbol: "circle", symbolSize: 5,
    showSymbol: points.length <= 25, emphasis: { disabled: true }, ...more,
  };
}

// bars draws one for each [from, to, height], and leaves the axis as it is set.
function bars(spans, colour, more) {
  const renderItem = (_, api) => {
    const [left, top] = api.coord([api.value(0), api.value(2)]), [right, bottom] = api.coord([api.value(1), 0]);
    return { type: "rect", shape: { x: left + 0.5, y: top, width: right - left - 1, height: bottom - top }, style: { fill: colour } };
  };
  return { type: "custom", renderItem, encode: { x: [0, 1], y: 2 }, data: spans, ...more };
}

// dots draws a row at each point. Its tip shows the given columns.
function dots(rows, point, colour, columns, more) {
  const few = rows.length <= 200;
  return {
    type: "scatter", color: colour, symbolSize: few ? 8 : 3.5, itemStyle: { opacity: few ? 0.85 : 0.5 }, progressive: 0,
    data: rows.map((row) => ({ value: point(row), row })),
    tooltip: { formatter: (item) => rowTip(item.data.row, columns) }, ...more,
  };
}

// scattered is a parameter's value in a row, moved a little if many rows share it.
function scattered(p, row) {
  if (p.levels.length > 24 || p.levels.length < 2 || data.everyRow.length <= 200) return p.values[row];
  p.leastGap ??= least(p.levels.slice(1).map((x, i) => x - p.levels[i]));
  const noise = Math.sin(row * 12.9898 + data.parameters.indexOf(p) * 78.233) * 43758.5453;
  return p.values[row] + 0.5 * p.leastGap * (noise - Math.floor(noise) - 0.5);
}

// failedStretches hatches where the stops along a parameter have no optimum, up to halfway to the next.
function failedStretches(stops) {
  const edge = (i) => (stops[Math.max(i - 1, 0)].at + stops[Math.min(i, stops.length - 1)].at) / 2;
  const statuses = stops.map((stop) => failedAs(stop.rows));
  const areas = [];
  statuses.forEach((status, i) => {
    if (!status) return;
    if (status !== statuses[i - 1]) areas.push([{ xAxis: edge(i), itemStyle: { color: hatchPattern(status) } }, {}]);
    areas.at(-1)[1].xAxis = edge(i + 1);
  });
  return { silent: true, data: areas };
}

// followLine shows a tip for the row of a line that is nearest to the pointer, and opens it on a click.
function followLine(box, option, p, rows, describe) {
  const rowAt = (x) => rows.reduce((best, row) => Math.abs(p.values[row] - x) < Math.abs(p.values[best] - x) ? row : best);
  const chart = draw(box, { ...option, tooltip: { trigger: "axis", formatter: (items) => describe(rowAt(items[0].axisValue)) } });
  chart.getZr().on("click", ({ offsetX }) => rows.length && inspect(rowAt(chart.convertFromPixel({ xAxisIndex: 0 }, offsetX))));
}
