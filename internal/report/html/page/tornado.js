// The tornado chart: the parameters by how far each moves a column.

const tornadoBars = 15;

function tornadoNote({ effects, fit }) {
  const shown = effects.length > tornadoBars ? `The ${tornadoBars} largest of ${effects.length}. ` : "";
  if (effects.length === 0) return "Too few scenarios have a value here.";
  if (!fit) return `${shown}Each over its range${effects.some((e) => e.cut) ? ", as far as there is an optimum" : ""}. ${heldText()}`;
  if (!fit.joint) return `${shown}Too few scenarios to tell the parameters apart: each bar is a straight-line fit on its own.`;
  return `${shown}From a least-squares fit that explains ${percent(Math.max(fit.explained || 0, 0))} of the variance.`;
}

function effectTip(column, centre, e) {
  const end = (x, y) => [`at ${withUnit(e.p, x)}`, showIn(column, y) + (centre === null ? "" : ` (${signed(y - centre, 4)})`)];
  return tip(e.p.name, [end(e.from, e.atFrom), end(e.to, e.atTo), ["range", `${showIn(column, e.least)} to ${showIn(column, e.most)}`]]);
}

function drawTornado(box, column, { centre, effects }) {
  const shown = effects.slice(0, tornadoBars);
  const renderItem = ({ dataIndex }, api) => {
    const e = shown[dataIndex];
    const thickness = Math.min(0.66 * api.size([0, 1])[1], 30);
    const bar = (from, to, fill, offset, height) => {
      const [x, y] = api.coord([from, dataIndex]);
      return { type: "rect", shape: { x, y: y + offset, width: api.coord([to, dataIndex])[0] - x, height }, style: { fill } };
    };
    const root = centre ?? (e.atFrom + e.atTo) / 2;
    const sameSide = (e.atFrom - root) * (e.atTo - root) > 0; // then each gets half the thickness
    const height = sameSide ? thickness / 2 : thickness;
    return {
      type: "group",
      children: [
        bar(e.least, e.most, "#d5dbe1", -thickness / 2, thickness),
        bar(root, e.atFrom, blue, -thickness / 2, height),
        bar(root, e.atTo, orange, thickness / 2 - height, height),
      ],
    };
  };
  box.style.height = `${Math.max(220, 70 + 20 * shown.length)}px`;
  draw(box, {
    grid: { top: 22 },
    xAxis: xAxis(column.name),
    yAxis: nameAxis(shown.map((e) => e.p.name)),
    tooltip: { formatter: ({ dataIndex }) => effectTip(column, centre, shown[dataIndex]) },
    series: [{
      type: "custom", renderItem, encode: { x: [1, 2], y: 0 },
      data: shown.map((e, i) => [i, Math.min(e.least, centre ?? e.least), Math.max(e.most, centre ?? e.most)]),
      markLine: {
        silent: true, symbol: "none", precision: 20, data: centre === null ? [] : [{ xAxis: centre }],
        lineStyle: { color: ink, type: "solid" }, label: { position: "start", formatter: () => showIn(column, centre) },
      },
    }],
  });
}

function tornadoCard() {
  const state = { effect: data.objective };
  const box = chartBox(220, "Tornado chart"), text = note();
  const redraw = () => {
    const result = effectsOn(state.effect);
    fill(text, tornadoNote(result));
    drawTornado(box, state.effect, result);
  };
  const columns = [data.objective, ...data.outputs.filter((c) => c.varies)];
  const legend = el("div.legend", keyed(blue, "parameter low"), keyed(orange, "parameter high"),
    chooser("Effect on ", columns, state, "effect", redraw));
  return { node: card("What matters most", text, box, legend), start: () => followHeld(redraw) };
}
