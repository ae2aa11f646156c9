// Numbers and names, as the page writes them.

const numberFormats = new Map();

function decimal(x, digits) {
  if (!numberFormats.has(digits)) {
    numberFormats.set(digits, new Intl.NumberFormat("en-US", { maximumSignificantDigits: digits }));
  }
  return numberFormats.get(digits).format(x);
}

// show writes x to the given significant digits, but rounds no digit before the point.
function show(x, digits = 6) {
  if (x === null || Number.isNaN(x)) return "–";
  const size = Math.abs(x);
  const sign = x < 0 ? "−" : "";
  if (size === Infinity) return `${sign}∞`;
  if (size === 0) return "0";
  if (size < 1e-4 || size >= 1e15) return sign + Number(size.toPrecision(digits)).toExponential();
  return sign + decimal(size, Math.max(digits, Math.floor(Math.log10(size)) + 1));
}

// showIn writes a value of a column: with enough digits to tell its values apart, and without
// the solver's rounding around zero.
function showIn(column, x, digits = 6) {
  x = unplaced(column, x);
  const size = Math.max(Math.abs(column.low), Math.abs(column.high));
  if (Math.abs(x) < 1e-11 * size && x !== null) return "0";
  const constantDigits = column.varies ? Math.floor(Math.log10(size / (column.high - column.low))) : 0;
  return show(x, Math.min(digits + Math.max(constantDigits, 0), 12));
}

// tick writes a round number for an axis.
function tick(x) {
  for (const [size, ending] of [[1e12, "T"], [1e9, "B"], [1e6, "M"]]) {
    if (Math.abs(x) >= size && Math.abs(x) < 1000 * size) return show(x / size, 11) + ending;
  }
  return Math.abs(x) >= 1e5 && Math.abs(x) < 1e6 && x % 1000 === 0 ? `${show(x / 1000)}k` : show(x, 11);
}

function percent(share) {
  if (share > 0 && share < 0.001) return "<0.1%";
  if (share < 1 && share > 0.999) return ">99.9%";
  return `${show(Math.round(1000 * share) / 10)}%`;
}

const signed = (x, digits) => (x > 0 ? "+" : "") + show(x, digits);
const counted = (n, one, many = `${one}s`) => `${show(n)} ${n === 1 ? one : many}`;
const withUnit = (column, x, digits) => showIn(column, x, digits) + (column.unit ? ` ${column.unit}` : "");
const titleOf = (column) => column.name + (column.unit ? ` (${column.unit})` : "");

// shorten cuts out the middle, since the names of a model's rows tend to differ at the end.
function shorten(name, length) {
  const letters = [...name];
  if (letters.length <= length) return name;
  return `${letters.slice(0, length >> 1).join("")}…${letters.slice(1 - (length >> 1)).join("")}`;
}
