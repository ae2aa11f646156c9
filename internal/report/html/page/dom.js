// Building the page. Text enters it only as text nodes, never as markup.

// el("p.note", {hidden: true}, ...children) makes an element; the properties are optional.
function el(spec, ...children) {
  const [tag, ...classes] = spec.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  if (children[0]?.constructor === Object) Object.assign(node, children.shift());
  return fill(node, ...children);
}

// fill replaces a node's children, leaving out those that are false, null or empty.
function fill(node, ...children) {
  node.replaceChildren(...children.flat(2).filter(Boolean));
  return node;
}

const note = (...text) => el("p.note", ...text);
const card = (title, ...children) => el("div.card", el("h3", title), ...children);
const wideCard = (title, ...children) => el("div.card.wide", el("h3", title), ...children);
const swatch = (background) => el("span.swatch", { style: `background: ${background}` });
const keyed = (background, text) => el("span", swatch(background), text);
const glyphKey = (glyph, colour, text) => el("span", el("span", { style: `color: ${colour}` }, `${glyph} `), text);

// section adds a part to the page, and its link to the bar.
function section(id, link, title, ...children) {
  document.querySelector("nav").append(el("a", { href: `#${id}` }, link));
  const node = el("section", { id }, title && el("h2", title), ...children);
  document.querySelector("main").append(node);
  return node;
}

// table sets to the right the columns whose positions are among the numeric ones.
function table(headings, numeric, rows) {
  const line = (tag, cells) => el("tr", cells.map((cell, k) => el(numeric.includes(k) ? `${tag}.number` : tag, cell)));
  return el("div.scroll", el("table", el("thead", line("th", headings)), el("tbody", rows.map((cells) => line("td", cells)))));
}

// tip is the content of a hover box: a title, and pairs of a name and a value.
function tip(title, pairs) {
  const lines = pairs.filter(Boolean).map(([name, value]) => el("div", el("span", name), el("span", value)));
  return el("div", el("article.tip", el("b", title), lines));
}
