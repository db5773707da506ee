// The graph, and its confidences after some retractions. This mirrors beliefs/statements.py.

const beliefs = data.beliefs.map((belief, at) => ({
  premises: [], attackers: [], lower: [], conditions: [], warnings: [],
  ...belief, at, stated: fractionFrom(belief.stated), dependents: [], targets: [],
}));
for (const belief of beliefs) {
  for (const at of belief.premises) beliefs[at].dependents.push(belief.at);
  for (const at of belief.attackers) beliefs[at].targets.push(belief.at);
}

/** The confidence of each belief, or null for one that is in the set `retracted`. */
function valuesWithout(retracted) {
  const values = Array(beliefs.length);
  for (const at of data.order) {
    const attacks = beliefs[at].attackers.map((attacker) => complement(values[attacker] ?? ZERO));
    values[at] = retracted.has(at) ? null : attacks.reduce(times, given(beliefs[at], values));
  }
  return values;
}

/** Nothing on this page rises above its stated number. So r ≤ 1, and min(s × r, max(s, support)) is s × r. */
function given(belief, values) {
  if (belief.premises.every((at) => isSame(values[at], beliefs[at].stated))) return belief.stated;
  const lower = new Set(belief.lower);
  const counted = (value, position) => (lower.has(position) ? times(value, value) : value);
  let now = belief.premises.map((at) => values[at] ?? ZERO).map(counted);
  let stated = belief.premises.map((at) => beliefs[at].stated).map(counted);
  if (belief.mode !== "all") [now, stated] = [now, stated].map((all) => [all.reduce(belief.mode === "any" ? oplus : least)]);
  const ratios = stated.flatMap((old, position) => (isZero(old) ? [] : [over(now[position], old)]));
  return times(belief.stated, ratios.reduce(least, ONE));
}

/** All that a belief leads to along `premises` or `dependents`, in the order of the document. */
function closure(start, direction) {
  const found = new Set(beliefs[start][direction]);
  for (const at of found) for (const next of beliefs[at][direction]) found.add(next);
  return [...found].sort((a, b) => a - b);
}

function alternativesTo(belief) {
  const premises = new Set(belief.premises);
  const isAlike = (other) => other.premises.length === premises.size && other.premises.every((at) => premises.has(at));
  const sharing = premises.size ? beliefs[belief.premises[0]].dependents : [];
  return sharing.filter((at) => at !== belief.at && isAlike(beliefs[at]));
}
