// Draws the chosen belief with the answers to the five queries, and the questions of a panel.

const MOST_DETAILS = 25;
const MODES = { all: "it needs all of them", any: "any one will do", min: "it is as strong as the weakest" };
const positionsWhere = (test) => beliefs.filter(test).map((belief) => belief.at);

function listing(name, title, items, draw = (at) => beliefRow(at)) {
  if (!items.length) return null;
  const heading = element("h3", {}, items.length > 1 ? `${title} (${items.length.toLocaleString("en")})` : title);
  return element("div", { id: name }, heading, fill(element("div"), items, draw, MOST_DETAILS));
}

function actionsOn({ at, id, source }) {
  const buttons = [toggle("belief", [at], `Retract ${id}`, `Restore ${id}`)];
  const fellows = positionsWhere((other) => other.source === source);
  if (source.includes(":") && fellows.length > 1) {
    buttons.push(toggle("source", fellows, `Retract all ${fellows.length} from @${source}`, `Restore all from @${source}`));
  }
  if (data.agents.length) {
    const agent = id.split(":")[0], own = positionsWhere((other) => other.id.startsWith(`${agent}:`));
    buttons.push(toggle("agent", own, `Leave out ${agent}`, `Bring back ${agent}`));
  }
  return element("div", { className: "actions" }, buttons);
}

function conditionRow([text, owner]) {
  const owners = positionsWhere((belief) => belief.conditions.includes(text));
  const said = element("span", {}, "if “", element("span", { className: "claim" }, text), `”, from ${beliefs[owner].id}`);
  return element("div", { className: "condition" }, said, toggle(`if ${owner} ${text}`, owners, "It is true", "Undo"));
}

function gapText(from, to) {
  const order = compare(to, from), [[a, b], [c, d]] = order < 0 ? [from, to] : [to, from];
  return order ? `${roundedText(fraction(a * d - c * b, b * d))} ${order < 0 ? "below" : "above"}` : "level";
}

function drawDetails(grounds, dependents) {
  const belief = beliefs[state.chosen], { at, premises } = belief, direct = new Set(premises);
  const chain = [...grounds, at].sort((a, b) => a - b);
  const weakest = chain.reduce((a, b) => (compare(valueOf(b), valueOf(a)) < 0 ? b : a));
  const alternatives = alternativesTo(belief).sort((a, b) => compare(valueOf(b), valueOf(a)));
  const conditions = chain.flatMap((owner) => beliefs[owner].conditions.map((text) => [text, owner]));
  const ground = (other) => beliefRow(other, beliefs[other].premises.length ? "" : `assumed, from @${beliefs[other].source}`);
  const now = state.values[at], stated = isSame(now, belief.stated) ? "" : `, stated as ${roundedText(belief.stated)}`;
  const parts = element("div", {},
    element("h2", {}, `${belief.id}: ${heldText(now)}${stated}`),
    element("p", { className: "claim" }, belief.content),
    element("p", { className: "hint" }, `from @${belief.source}, at level ${belief.level}`, !premises.length && "; it is an assumption"),
    belief.warnings.map((text) => element("p", { className: "caution" }, text.replaceAll("`", ""))),
    actionsOn(belief),
    listing("premises", `It rests on${premises.length > 1 ? ` these, and ${MODES[belief.mode]}` : ""}`, premises, ground),
    listing("about", "It is an opinion about", belief.cites === undefined || direct.has(belief.cites) ? [] : [belief.cites]),
    listing("attackers", "It is undercut by", belief.attackers),
    listing("targets", "It undercuts", belief.targets),
    listing("weakest", "The weakest link", premises.length ? [weakest] : []),
    listing("grounds", "Its further grounds", grounds.filter((other) => !direct.has(other)), ground),
    listing("conditions", "When to reconsider", conditions, conditionRow),
    listing("alternatives", "Alternatives, or siblings, with the same premises", alternatives,
      (other) => beliefRow(other, gapText(valueOf(at), valueOf(other)))),
    listing("dependents", "What rests on it", dependents) ?? element("h3", {}, "Nothing rests on it"));
  byId("details").replaceChildren(...parts.children);
}

function verdictOf({ outcome, answer, confidence, obstacle }) {
  if (answer === null) return `${outcome.replace("-", " ")}, as ${obstacle}`;
  return `${answer}, ${outcome.replace("-", " ")}, at confidence ${roundedText(confidence)}`;
}

function questionCard(question) {
  let decision;
  try {
    decision = decide(question, state.values);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return element("section", { className: "panel question open" }, element("h2", {}, `${question.name}: ${error.message}`));
  }
  const { outcome, answer, confidence, votes, tallies } = decision, voters = new Set(votes.map((vote) => vote.agent));
  const verdict = verdictOf(decision), before = state.retracted.size ? verdictOf(decide(question, original)) : verdict;
  const shared = question.shared.map(({ agents, evidence }) => [agents.filter((agent) => voters.has(agent)), evidence]);
  const silent = data.agents.filter((agent) => !voters.has(agent));
  const hint = (text) => element("p", { className: "hint" }, text);
  const side = (tally) => element("div", {},
    element("h3", {}, `${answer === null || answer === tally.answer ? "For" : "Dissent, for"} ${tally.answer}: pool ${roundedText(tally.pool)}`),
    tally.votes.map((vote) => beliefRow(vote.belief, `× trust ${roundedText(vote.trust)} = ${roundedText(vote.strength)}`)));
  const card = element("section", { className: `panel question${answer === null ? " open" : ""}` },
    element("h2", {}, `${question.name}: ${verdict}`),
    before !== verdict && hint(`It was ${before}.`),
    hint(`By the rule “${question.ruleText}”${question.domain ? `, with the trusts in ${question.domain}` : ""}.`),
    answer === null && question.arbiter && hint(`It goes to the arbiter, ${question.arbiter}.`),
    tallies.sort((a, b) => (b.answer === answer) - (a.answer === answer)).map(side),
    shared.filter(([agents]) => agents.length > 1).map(([agents, evidence]) =>
      fill(hint(`Shared by ${listed(agents)}: `), evidence, (item) => element("span", {}, item === evidence[0] ? item : `, ${item}`), 8)),
    silent.length > 0 && hint(`Abstaining: ${silent.join(", ")}`));
  card.dataset.decision = JSON.stringify({ question: question.name, outcome, answer, confidence: confidence && exactText(confidence) });
  return card;
}
