// The list of beliefs, and the controls: searching, choosing and retracting.

const MOST_LISTED = 1500;
const positions = new Map(beliefs.map((belief) => [belief.id, belief.at]));
const searched = beliefs.map((belief) => [belief.id, `@${belief.source}`, belief.content, ...belief.conditions].join(" ").toLowerCase());
let grounds = new Set(), dependents = new Set();

const FILTERS = {
  all: () => true,
  related: (at) => at === state.chosen || grounds.has(at) || dependents.has(at),
  moved: hasMoved,
  warned: (at) => beliefs[at].warnings.length > 0,
};

function drawList() {
  const words = byId("search").value.toLowerCase().split(/\s+/), filter = FILTERS[byId("filter").value];
  const found = positionsWhere(({ at }) => filter(at) && words.every((word) => searched[at].includes(word)));
  const count = found.length < beliefs.length ? `${found.length.toLocaleString("en")} of ${counted(beliefs.length, "belief")}. ` : "";
  byId("found").textContent = `${count}↑ marks the grounds of the chosen belief, ↓ what rests on it, and ! a warning.`;
  const isFound = (card) => words.every((word) => card.textContent.toLowerCase().includes(word));
  const cards = byId("filter").value === "all" ? [...byId("questions").children].filter(isFound) : [];
  byId("list").replaceChildren(...cards.map(questionRow));
  fill(byId("list"), found, (at) => beliefRow(at), MOST_LISTED, markList);
  markList();
}

/** A link to the card of a panel's question. */
function questionRow({ dataset: { name } }) {
  const row = element("a", { className: "asked", href: `#?${encodeURIComponent(name)}` }, element("b", {}, "question "), name);
  row.dataset.id = name;
  return row;
}

function markList() {
  for (const row of byId("list").querySelectorAll(".belief")) {
    showValue(row);
    row.classList.toggle("ground", grounds.has(row.at));
    row.classList.toggle("dependent", dependents.has(row.at));
    row.ariaCurrent = row.at === state.chosen ? "true" : null;
  }
}

/** The tools' conclusions that follow a retracted belief in its document. This mirrors documents/network.py. */
function estimated() {
  const touched = new Set();
  return beliefs.filter(({ id, source, premises = [] }, at) => {
    const agent = id.slice(0, id.lastIndexOf(":") + 1);
    if (state.retracted.has(at)) touched.add(agent);
    return !state.retracted.has(at) && touched.has(agent) && source === "tool" && premises.length;
  });
}

function drawRevision() {
  const ids = [...state.retracted].sort((a, b) => a - b).map((at) => beliefs[at].id);
  const others = positionsWhere(({ at }) => hasMoved(at) && !state.retracted.has(at));
  const risen = others.filter((at) => compare(valueOf(at), original[at]) > 0).length, fallen = others.length - risen;
  const gone = others.filter((at) => isZero(valueOf(at))).length;
  const toZero = gone === fallen ? " to 0" : `, ${gone.toLocaleString("en")} of them to 0`;
  const effects = [
    fallen ? `${counted(fallen, "other belief")} fell${gone ? toZero : ""}` : "No other belief fell",
    ...(risen ? [`${risen.toLocaleString("en")} rose`] : []),
  ];
  byId("revision").hidden = !ids.length;
  byId("fallen").textContent = `Retracted ${ids.length > 5 ? counted(ids.length, "belief") : listed(ids)}. ${effects.join(", and ")}.`;
  if (estimated().length) byId("fallen").append(" A document does not keep a tool's rules, so this is only an estimate.");
  byId("command").textContent = commandText([...data.command, ...ids.flatMap((id) => ["--retract", id])]);
}

function drawQuestions() {
  const cards = data.questions.map(questionCard);
  cards.forEach((card, at) => { card.dataset.name = data.questions[at].name; });
  byId("questions").replaceChildren(...cards);
}

function draw(changedFilter) {
  byId("filter").value === changedFilter ? drawList() : markList();
  drawDetails([...grounds], [...dependents]);
}

function retract(group, isRetracted, key) {
  const retracted = new Set(state.retracted);
  for (const at of group) isRetracted ? retracted.add(at) : retracted.delete(at);
  try {
    Object.assign(state, { values: valuesWithout(retracted), retracted });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    byId("revision").hidden = false;
    byId("fallen").textContent = `That was not done, since ${error.message}.`;
    return;
  }
  drawRevision();
  drawQuestions();
  draw("moved");
  [...byId("details").querySelectorAll("button")].find((button) => key && button.dataset.key === key)?.focus();
}

/** The address names the chosen belief, so that it can be linked to and the browser's Back works. */
function choose() {
  let id = "";
  try {
    id = decodeURIComponent(location.hash.slice(1));
  } catch {} // a mangled address names no belief
  const card = [...byId("questions").children].find((each) => `?${each.dataset.name}` === id);
  card?.scrollIntoView();
  if (card && byId("details").firstChild) return;
  state.chosen = positions.get(id) ?? data.result;
  [grounds, dependents] = ["premises", "dependents"].map((direction) => new Set(closure(state.chosen, direction)));
  const wasInList = byId("list").contains(document.activeElement);
  draw("related");
  showChosenRow(wasInList);
  if (card) return;
  if (id) byId("details").firstChild.scrollIntoView({ block: "nearest" });
  if (id && data.questions.length) byId("details").querySelector(".actions").scrollIntoView({ block: "nearest" });
}

const warningCount = data.findings?.filter((finding) => finding.severity === "warning").length
  ?? beliefs.reduce((sum, belief) => sum + belief.warnings.length, data.gaps);
document.documentElement.classList.add("listing");
byId("credit").textContent = [
  data.agents.length && counted(data.agents.length, "agent"),
  counted(beliefs.length, "belief"),
  warningCount ? counted(warningCount, "warning") : "no warnings",
  data.gaps && `beliefs are left out in ${counted(data.gaps, "place")}`,
].filter(Boolean).join(", ");
const longestId = beliefs.reduce((most, belief) => Math.max(most, belief.id.length), 0);
document.body.style.setProperty("--id", `${Math.min(longestId, 16) * 0.52 + 1.1}em`);
byId("search").oninput = byId("filter").onchange = drawList;
byId("restore").onclick = () => retract([...state.retracted], false);
addEventListener("hashchange", choose);
drawQuestions();
drawList();
choose();
