// Maps are painted pixel by pixel, since a shape for each of 250,000 cells would take seconds.

// pixelOf returns a colour such as #0072b2 as a little-endian word of image data.
function pixelOf(colour) {
  const rgb = parseInt(colour.slice(1), 16);
  return (0xff000000 | (rgb & 0xff) << 16 | rgb & 0xff00 | rgb >> 16) >>> 0;
}

function blend(a, b, share) {
  const channel = (shift) => Math.round((a >> shift & 255) * (1 - share) + (b >> shift & 255) * share) << shift;
  return (0xff000000 | channel(0) | channel(8) | channel(16)) >>> 0;
}

const rampPixels = Array.from({ length: 256 }, (_, i) => {
  const at = i / 256 * (viridis.length - 1);
  return blend(pixelOf(viridis[Math.floor(at)]), pixelOf(viridis[Math.floor(at) + 1]), at % 1);
});

// paint returns a canvas with each cell in its colour, or hatched if it failed, and a line between
// cells of different groups.
function paint(plane, colours, groups, cssWidth, cssHeight) {
  const ratio = devicePixelRatio;
  const width = Math.max(1, Math.round(cssWidth * ratio)), height = Math.max(1, Math.round(cssHeight * ratio));
  const binsAcross = ({ edges, find }, n) => Int32Array.from({ length: n }, (_, i) => find(edges[0] + (edges.at(-1) - edges[0]) * (i + 0.5) / n));
  const across = binsAcross(plane.x, width), down = binsAcross(plane.y, height).reverse().map((bin) => bin * plane.x.count);
  const stripes = Object.fromEntries(Object.entries(statusColours).map(([status, colour]) => [status, pixelOf(colour)]));
  const ground = pixelOf(hatchGround), white = pixelOf("#ffffff");
  const image = new ImageData(width, height), pixels = new Uint32Array(image.data.buffer);
  for (let v = 0; v < height; v++) {
    for (let u = 0; u < width; u++) {
      const cell = down[v] + across[u], status = plane.statuses[cell];
      let pixel = colours[cell];
      if (status) {
        pixel = (u + v) % Math.round(8 * ratio) < ratio ? stripes[status] : ground;
      } else if (groups && u > 0 && v > 0) {
        const border = groups[cell] !== groups[down[v] + across[u - 1]] || groups[cell] !== groups[down[v - 1] + across[u]];
        if (border) pixel = blend(pixel, white, 0.65);
      }
      pixels[v * width + u] = pixel;
    }
  }
  const canvas = el("canvas", { width, height });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

function planeAxes({ px, py, x, y }) {
  const span = (p, { edges }) => withInfinities(p, around(p, edges[0], edges.at(-1)));
  return { xAxis: xAxis(titleOf(px), span(px, x)), yAxis: yAxis(titleOf(py), span(py, y)) };
}

// drawRaster draws a painted plane under the given series, with describe's tip for the cell at the pointer.
function drawRaster(box, plane, { colours, groups, describe, series = [] }) {
  const renderItem = ({ coordSys: { x, y, width, height } }) =>
    ({ type: "image", style: { image: paint(plane, colours, groups, width, height), x, y, width, height } });
  const chart = draw(box, {
    ...planeAxes(plane),
    tooltip: { triggerOn: "none" },
    series: [{ type: "custom", renderItem, silent: true, data: [[plane.x.centre(0), plane.y.centre(0)]] }, ...series],
  });
  const cellAt = ({ offsetX, offsetY }) => {
    if (!chart.containPixel("grid", [offsetX, offsetY])) return -1;
    const [x, y] = chart.convertFromPixel("grid", [offsetX, offsetY]);
    return plane.y.find(y) * plane.x.count + plane.x.find(x);
  };
  const hide = () => chart.dispatchAction({ type: "hideTip" });
  chart.getZr().on("globalout", hide).on("mousemove", (event) => {
    const cell = cellAt(event);
    if (cell < 0) return hide();
    const [x, y] = [event.offsetX, event.offsetY];
    chart.dispatchAction({ type: "showTip", x, y, tooltip: { formatter: () => describe(cell) } });
  }).on("click", (event) => {
    const rows = plane.members[cellAt(event)];
    if (rows?.length === 1) inspect(rows[0]);
  });
}
