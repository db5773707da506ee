// Draws an explanation of any subject as a tree. A branch is drawn when it is opened, so cycles do no harm.

const { conclusions } = data;
const OPEN_AT_FIRST = 60, DEEPEST_OPEN = 7, MOST_GROUNDS_AT_ONCE = 30;

const explainCommand = (node, ...more) => commandElement([...conclusions.command, "--node", node, ...more]);
const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;
const linksOf = (number) => (conclusions.reasons[number]?.links ?? []).map((link) => (Array.isArray(link) ? link : [link]));

/** A text in which each word of the legend tells its meaning. */
function withLegend(text) {
  const { legend } = conclusions;
  return text.split(/([\s():;,]+)/).map((word) => (Object.hasOwn(legend, word) ? element("abbr", { title: legend[word] }, word) : word));
}

/** The reasons to show opened: those nearest to the roots. */
function nearest(roots) {
  const depths = new Map(roots.map((root) => [root, 0])), opened = new Set();
  let lines = 0;
  for (const [number, depth] of depths) {
    if (lines > OPEN_AT_FIRST || depth > DEEPEST_OPEN) break;
    const links = linksOf(number).slice(0, MOST_GROUNDS_AT_ONCE);
    opened.add(number);
    lines += links.length;
    for (const [ground] of links) if (!depths.has(ground)) depths.set(ground, depth + 1);
  }
  return opened;
}

/** `opened` loses each reason that is drawn, so that one which comes again is closed. */
function reasonElement([number, kind = "", word], node, opened) {
  const { claim, note, links, cut } = conclusions.reasons[number];
  const line = [
    word && element("b", "bearing", word, " "), element("span", "claim", claim), " ",
    element("small", "", withLegend(conclusions.notes[note])),
    cut && element("span", "limit", cut.limit, " For the rest, run ", explainCommand(cut.node, "--rank-all")),
  ];
  if (!links) return element("div", `reason ${kind}`, element("p", "", line));
  const branch = element("details", `reason ${kind}`, element("summary", "", line));
  const drawGrounds = () => branch.children.length > 1 || branch.append(groundsElement(linksOf(number), node, opened));
  branch.ontoggle = drawGrounds;
  branch.open = opened.delete(number);
  if (branch.open) drawGrounds();
  return branch;
}

function groundsElement(links, node, opened) {
  const held = links.filter(([number]) => number < conclusions.reasons.length);
  const drawn = fill(element("div"), held, (link) => reasonElement(link, node, opened), MOST_GROUNDS_AT_ONCE);
  return element("div", "grounds", held.length < links.length && unexplained(node), drawn);
}

const unexplained = (node) => element("p", "limit", sentence(conclusions.unexplained), " For the rest, run ", explainCommand(node));

function explanationElements({ headline, roots, remarks }, node) {
  return [
    element("h2", "claim", withLegend(headline)),
    element("div", "tree", groundsElement(roots.map((root) => [root]), node, nearest(roots))),
    element("p", "remarks", remarks.join("\n")),
    element("p", "hint", "In a terminal: ", explainCommand(node)),
  ];
}

