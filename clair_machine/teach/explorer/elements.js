// What the user has chosen, and the pieces that show a belief.

const original = valuesWithout(new Set());
const state = { chosen: data.result, retracted: new Set(), values: original };

const valueOf = (at) => state.values[at] ?? ZERO;
const hasMoved = (at) => !isSame(state.values[at], original[at]);
const heldText = (value) => (value === null ? "retracted" : roundedText(value));

/** A link that chooses the belief. `note` follows its content. */
function beliefRow(at, note) {
  const { id, content } = beliefs[at];
  const claim = element("span", {}, element("span", { className: "claim" }, content), note && element("small", {}, note));
  const parts = [element("span", { className: "id" }, id), element("span", { className: "held" }), claim];
  const row = element("a", { className: "belief", href: `#${encodeURIComponent(id)}`, at }, parts);
  row.dataset.id = id;
  row.classList.toggle("warned", beliefs[at].warnings.length > 0);
  showValue(row);
  return row;
}

function showValue(row) {
  const value = state.values[row.at], [above, below] = valueOf(row.at), held = row.children[1];
  if (row.shown !== undefined && isSame(row.shown, value)) return;
  row.shown = value;
  held.textContent = (hasMoved(row.at) ? `${heldText(original[row.at])} → ` : "") + heldText(value);
  held.title = value === null ? "retracted" : exactText(value);
  held.style.setProperty("--share", `${(100n * above) / below}%`);
  row.classList.toggle("moved", hasMoved(row.at));
  row.classList.toggle("risen", hasMoved(row.at) && compare(valueOf(row.at), original[row.at]) > 0);
  row.classList.toggle("retracted", value === null);
}

/** A button that retracts some beliefs or, once they all are retracted, restores them. `key` names it across redraws. */
function toggle(key, group, retracting, restoring) {
  const isDone = group.every((at) => state.retracted.has(at));
  const button = element("button", { onclick: () => retract(group, !isDone, key) }, isDone ? restoring : retracting);
  button.dataset.key = key;
  return button;
}
