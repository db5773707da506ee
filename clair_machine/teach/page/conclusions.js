// The list of conclusions, and the switch between it and the steps. The address `#why=NODE` names the chosen one.

const MOST_ROWS_AT_ONCE = 300;
const topics = conclusions.rows.map(([node, standing, text = node], at) => ({ node, text, at, ...conclusions.standings[standing] }));
const verdictOf = ({ holds }) => (holds === null ? "open" : holds ? "holds" : "fails");
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
let chosen = null;

/** Those that have every word. Whole words come first, so that `cy` stands above `lucy`. */
function matching(words) {
  const filter = byId("filter").value, whole = [], partial = [];
  const escaped = (word) => word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  const patterns = words.map((word) => new RegExp(`(?<![\\p{L}\\p{N}])${escaped(word)}(?![\\p{L}\\p{N}])`, "u"));
  for (const topic of topics) {
    if (filter !== "all" && verdictOf(topic) !== filter) continue;
    if (words.length) topic.searched ??= folded([topic.text, topic.words, topic.tag, topic.node].join(" "));
    if (!words.every((word) => topic.searched.includes(word))) continue;
    (patterns.every((pattern) => pattern.test(topic.searched)) ? whole : partial).push(topic);
  }
  return whole.concat(partial);
}

function topicRow(topic) {
  const standing = element("span", `standing ${verdictOf(topic)}`, topic.words, " ", withLegend(topic.tag));
  const href = `#why=${encodeURIComponent(topic.node)}`;
  const row = element("a", { className: "topic", href, topic }, element("span", "claim", topic.text), standing);
  row.dataset.id = topic.node;
  return row;
}

function markRows() {
  for (const row of byId("list").children) row.ariaCurrent = chosen && row.topic === chosen ? "true" : null;
}

function drawTopics() {
  const typed = byId("search").value.trim(), found = matching(folded(typed).split(/\s+/).filter(Boolean));
  const share = found.length < topics.length ? `${found.length.toLocaleString("en")} of ` : "";
  const otherwise = ["Any other is explained by ", explainCommand(typed.includes("(") ? typed : "NAME")];
  byId("found").replaceChildren(element("div", "",
    `${share}${counted(topics.length, "conclusion")}, worked out by this machine. `,
    conclusions.unlisted ? element("p", "limit", sentence(conclusions.unlisted), " ", otherwise) : !found.length && otherwise));
  byId("list").replaceChildren();
  fill(byId("list"), found, topicRow, MOST_ROWS_AT_ONCE, markRows);
  markRows();
}

function chosenElements() {
  if (!chosen) return [element("p", "", "Choose a conclusion, to read why it holds or why it does not.")];
  const explanation = conclusions.explanations[chosen.at];
  if (explanation) return explanationElements(explanation, chosen.node);
  return [element("h2", "claim", `${chosen.text}: ${chosen.words} `, withLegend(chosen.tag)), unexplained(chosen.node)];
}

function showListing(isShown) {
  document.documentElement.classList.toggle("listing", isShown);
  byId("to-conclusions").setAttribute("aria-pressed", isShown);
  byId("to-steps").setAttribute("aria-pressed", !isShown);
}

/** A run of terms is there to be stepped through. Anything else opens at what it concludes. */
function opensAtConclusions() {
  return !data.opening.pace && !Object.values(data.semantics).some((each) => each.rewrites);
}

function followWhy() {
  const node = new URLSearchParams(location.hash.slice(1)).get("why");
  showListing(!data.runs || node !== null || (!location.hash && opensAtConclusions()));
  if (!isListing()) return;
  chosen = topics.find((topic) => topic.node === node) ?? null;
  byId("details").replaceChildren(...chosenElements());
  byId("reading").scrollTop = 0;
  markRows();
  showChosenRow(byId("list").contains(document.activeElement));
  if (chosen) byId("details").firstChild.scrollIntoView({ block: "nearest" });
}

const meanings = Object.entries(conclusions.legend).flatMap(([tag, meaning]) => [element("dt", "", tag), element("dd", "", meaning)]);
byId("legend").append(element("dl", "", meanings));
byId("legend").hidden = !meanings.length;
byId("filter").hidden = topics.every((topic) => topic.holds === topics[0].holds);
byId("tabs").hidden = !data.runs;
byId("to-conclusions").onclick = () => {
  showListing(true);
  location.hash = `why=${encodeURIComponent(chosen?.node ?? "")}`;
};
byId("to-steps").onclick = () => { location.hash = address(); };
byId("search").oninput = byId("filter").onchange = drawTopics;
addEventListener("hashchange", followWhy);
drawTopics();
followWhy();

