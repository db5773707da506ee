// Draws the beliefs that a run has made by some step. Premises stand to the left of what rests on them.

const MOST_BELIEFS_DRAWN = 60, DEEPEST_DRAWN = 8, LONGEST_NAME = 17;
const BOX = { width: 132, height: 44 }, PITCH = { x: 178, y: 54 }, MARGIN = 3;
// Each tip ends at the origin and points right.
const TIPS = {
  support: "M0 0l-10-5v10z", undercut: "M-3-8v16", rebut: "M0 0l-8-6-8 6 8 6z", rejected: "M-1 0a4 4 0 1 0 0 .01",
};

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function edgeShape(kind, from, to, bend = to.x - from.x) {
  const shaft = `M${from.x} ${from.y}H${to.x - bend}c${bend * 0.4} 0 ${bend * 0.25} ${to.y - from.y} ${bend - 12} ${to.y - from.y}h9`;
  return shape(
    "g", { class: `edge ${kind}` },
    shape("path", { class: "shaft", d: shaft }),
    shape("path", { class: "tip", d: TIPS[kind], transform: `translate(${to.x} ${to.y})` }),
  );
}

// A small graph is laid out whole, so that its nodes keep their places as it grows. Of a large one, the newest
// node is shown with what is nearest beneath it.
function chosenBeliefs(beliefs, made) {
  if (beliefs.length <= MOST_BELIEFS_DRAWN) return [...beliefs.keys()];
  const depths = new Map([[made - 1, 0]]);
  for (const [number, depth] of depths) {
    for (const [origin] of depth < DEEPEST_DRAWN ? beliefs[number].edges : []) {
      if (depths.size < MOST_BELIEFS_DRAWN && !depths.has(origin)) depths.set(origin, depth + 1);
    }
  }
  return [...depths.keys()].sort((a, b) => a - b);
}

// Each leaf has a row to itself, and a computed node stands level with the middle of its premises.
function placesOf(beliefs, chosen) {
  const premises = (number) => beliefs[number].edges.map(([origin]) => origin).filter((origin) => chosen.includes(origin));
  const places = new Map();
  const isFree = (column, row) => [...places.values()].every((other) => other.column !== column || Math.abs(other.row - row) >= 1);
  let rows = 0;
  function place(number) {
    if (!places.has(number)) {
      const beneath = premises(number).map(place);
      const column = Math.max(-1, ...beneath.map((each) => each.column)) + 1;
      let row = beneath.length ? beneath.reduce((sum, each) => sum + each.row, 0) / beneath.length : rows++;
      while (!isFree(column, row)) row += 0.25;
      places.set(number, { column, row, x: MARGIN + column * PITCH.x, y: MARGIN + row * PITCH.y });
    }
    return places.get(number);
  }
  const used = chosen.flatMap(premises);
  chosen.filter((number) => !used.includes(number)).forEach(place);
  for (const [number, leaf] of places) { // a leaf moves up to just before its first use
    const uses = chosen.filter((other) => premises(other).includes(number)).map((other) => places.get(other).column);
    const column = Math.min(...uses) - 1;
    if (leaf.column === 0 && uses.length && isFree(column, leaf.row)) Object.assign(leaf, { column, x: MARGIN + column * PITCH.x });
  }
  return places;
}

function beliefShape({ name, confidence, edges }, { x, y }, isNew) {
  const letters = [...name];
  const label = letters.length > LONGEST_NAME ? [...letters.slice(0, 8), "…", ...letters.slice(-8)].join("") : name;
  const squeezed = letters.length > LONGEST_NAME - 3 && { textLength: BOX.width - 14, lengthAdjust: "spacingAndGlyphs" };
  return shape(
    "g", { class: `belief ${isNew ? "new" : ""}`, transform: `translate(${x} ${y})` },
    shape("title", {}, `${name}: ${confidence}`),
    shape("rect", { ...BOX, rx: edges.length ? 2 : 12 }),
    shape("text", { x: BOX.width / 2, y: 17, ...squeezed }, label),
    shape("text", { class: "confidence", x: BOX.width / 2, y: 37 }, confidence),
  );
}

function beliefPicture(beliefs, step) {
  const made = beliefs.findLastIndex((belief) => belief.step <= step) + 1;
  if (!made) return null;
  const places = placesOf(beliefs, chosenBeliefs(beliefs, made));
  const shown = [...places.keys()].filter((number) => number < made).sort((a, b) => a - b);
  const kinds = new Set();
  const edges = shown.flatMap((number) => {
    const inputs = beliefs[number].edges.filter(([origin]) => places.has(origin));
    inputs.sort(([a], [b]) => places.get(a).y - places.get(b).y);
    return inputs.map(([origin, kind], at) => {
      kinds.add(kind);
      const from = places.get(origin), to = places.get(number);
      const entry = { x: to.x, y: to.y + (BOX.height * (at + 0.5)) / inputs.length };
      return edgeShape(kind, { x: from.x + BOX.width, y: from.y + BOX.height / 2 }, entry, PITCH.x - BOX.width);
    });
  });
  const extent = (axis, size) => Math.max(...[...places.values()].map((place) => place[axis])) + size + MARGIN;
  const width = extent("x", BOX.width), height = extent("y", BOX.height);
  const picture = shape(
    "svg", { viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": "The graph of the beliefs so far" },
    ...edges, ...shown.map((number) => beliefShape(beliefs[number], places.get(number), beliefs[number].step === step)),
  );
  // It shrinks to fit, but scrolls before its text gets too small to read.
  picture.style.width = `clamp(${width * 0.7}px, 100%, ${width / 16}rem)`;
  const key = [...kinds].map((kind) => {
    const entry = document.createElement("span");
    entry.append(shape("svg", { viewBox: "0 0 48 20" }, edgeShape(kind, { x: 0, y: 10 }, { x: 46, y: 10 })), kind);
    return entry;
  });
  return { picture, key, note: shown.length < made && `the newest ${shown.length} of ${made.toLocaleString("en")}` };
}
