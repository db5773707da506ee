// Draws one frame of `Page.data()` into an element. It keeps no state and has no controls, so any page can use it:
//
//   drawFrame(container, data, { run: 0, step: 3, indices: false, expand: false, calls: false });
//   fitFrame(container); // again, whenever the container's size changes
//
// The container needs a height of its own. With `calls`, a frame at which a call begins shows that whole call, and
// `stopsOf` gives the positions that are then worth showing. It needs element.js, graph.js and draw.css.

// ---- Terms

const MARK_START = "\x02", MARK_END = "\x03", LANDED_START = "\x04", LANDED_END = "\x05", MARKS = /([\x02-\x05])/;
const TOKEN = /("(?:[^"\\]|\\.)*")|(#?\d[\d./]*)|(…)|(λ|[\p{L}_][\p{L}\p{N}_']*)|([\u2500-\u259f]+)|[^]/gu;
const LEGENDS = {
  redex: "redex", call: "call", result: "result", change: "what changes", difference: "what differs", culprit: "the cause",
};

function highlighted(text, keywords) {
  return Array.from(text.matchAll(TOKEN), ([token, string, number, folded, word, drawing]) => {
    const keyword = word === "λ" || keywords.includes(word);
    const kind = string ? "string" : number ? "number" : folded ? "folded" : keyword ? "keyword" : drawing ? "drawing" : "";
    if (!kind) return token;
    const span = element("span", kind, token);
    if (drawing) span.style.width = `${token.length}ch`; // a bar may come from another font, and must keep its columns
    return span;
  });
}

const lineNumbers = (view, { indices, expand }) => (indices ? view.indices : expand && view.expanded) || view.names || [];
const textOf = (view, context) => lineNumbers(view, context).map((number) => context.lines[number]).join("\n");

// Each line is a block, so that on a narrow screen it wraps under its own indent. A mark may span several.
function code(view, context) {
  const block = element("div", context.rewrites ? "code" : "code table");
  let open = [];
  for (const whole of textOf(view, context).split("\n")) {
    const text = whole.trimStart(), line = block.appendChild(element("div", "line"));
    line.style.setProperty("--indent", `${whole.length - text.length}ch`);
    let inner = line;
    const enter = (mark) => {
      inner = inner.appendChild(mark === MARK_START ? element("mark", view.mark) : element("span", "landed"));
    };
    open.forEach(enter);
    for (const part of text.split(MARKS)) {
      if (part === MARK_START || part === LANDED_START) {
        open = [...open, part];
        enter(part);
      } else if (part === MARK_END || part === LANDED_END) {
        if (open.length) [open, inner] = [open.slice(0, -1), inner.parentNode];
      } else inner.append(...highlighted(part, context.keywords));
    }
  }
  block.normalize();
  return block;
}

// ---- Panels. Each is given a frame and what it needs to know of the run, and gives an element or nothing.

// A language shows `…` or "and 5 more" for what it leaves out: the first in a term, the second in a table.
function cutNote(frame, context) {
  const views = [frame.before, frame.after, frame.overview].filter(Boolean), { repl, step, budgets } = context;
  const sign = context.rewrites ? /…/ : /\d\s+(more|earlier)\b/;
  if (!repl || !views.some((view) => sign.test(textOf(view, context)))) return null;
  const budget = step <= budgets.roomySteps || frame.ending ? budgets.roomy : budgets.tight;
  const typed = (text) => element("code", "command", text);
  return element("p", "cut",
    `A ${context.noun} is cut to about ${budget} parts here. To see it whole: `, commandElement(repl),
    ", then ", typed(`:goto ${Math.min(step, context.steps)}`), " and ", typed(":show all"));
}

function termPanel(key, titleOf) {
  return (frame, context) => {
    const { noun, rewrites } = context, view = frame[key];
    if (!view || view.empty) return null;
    const heading = element(
      "h2", "", titleOf(frame, noun),
      rewrites && view.mark && element("mark", view.mark, LEGENDS[view.mark]),
      textOf(view, context).includes(LANDED_START) && element("small", "landed", "put in"),
      view.computed && element("small", "", "not in the trace: computed by this machine"),
    );
    const body = view.names ? code(view, context) : element("p", "absent", `The trace does not record this ${noun}.`);
    return element("section", `panel term ${key} ${lineNumbers(view, context).length > 3 ? "long" : ""}`, heading, body, key === "after" && cutNote(frame, context));
  };
}

// Where a language shows only the part that a step is about, that part may be the same before and after.
function beforePanel(frame, context) {
  const isSame = !context.rewrites && frame.before?.names && textOf(frame.before, context) === textOf(frame.after, context);
  return !isSame && termPanel("before", () => "Before")(frame, context);
}

function overviewPanel(frame, context) {
  const panel = termPanel("overview", () => "So far")(frame, context), earlier = context.previous;
  if (!panel) return null;
  const old = new Set((earlier.overview ?? earlier.after).names);
  panel.querySelectorAll(".line").forEach((line, at) => line.classList.toggle("new", !old.has(frame.overview.names[at])));
  return panel;
}

function rulePanel(frame, context) {
  if (!frame.before) return null;
  if (frame.rules) {
    const heading = element("h2", "", "the call of ", element("b", "", frame.name));
    return element("section", "panel rule", heading, element("p", "explanation", `It takes these steps: ${frame.rules}.`));
  }
  const known = (name) => (Object.hasOwn(context.rules, name) ? context.rules[name] : []);
  const [formula, explanation] = known(frame.rule);
  const [name, ...around] = (frame.heading ?? "The rule is not recorded").split(", ");
  const defines = !context.expand && !context.indices && frame.defines;
  return element(
    "section", "panel rule",
    element("h2", "", element("b", "", name), " ", around.join(", ")),
    formula && element("p", "formula", ...formula.split(/ (?=⟶)/).flatMap((half) => [element("span", "", half), " "])),
    explanation && element("p", "explanation", explanation),
    defines ? element("p", "defines", "From here on, this function is shown as ", element("b", "", defines), ".")
      : frame.replaced && element("div", "replaced", code(frame.replaced, context)),
    frame.arithmetic && element("p", frame.arithmetic.length > 40 ? "arithmetic lengthy" : "arithmetic", frame.arithmetic),
    frame.inside && element("p", "aside", `${frame.inside}: ${known(frame.inside)[1]}`),
    frame.inferred && element("small", "", "Not in the trace: by this rule, this machine gets the same term."),
  );
}

// The functions that the frame mentions, and those that they mention in turn.
function definitionsPanel(frame, context) {
  if (context.expand || context.indices) return null;
  const words = new Set([frame.defines]);
  const mention = (view) => view && textOf(view, context).match(/[\p{L}\p{N}_']+/gu)?.forEach((word) => words.add(word.replace(/^λ/, "")));
  [frame.before, frame.after].forEach(mention);
  const entries = [];
  for (const defined of context.definitions.toReversed()) {
    if (defined.step > context.step || !words.has(defined.name)) continue;
    mention(defined);
    entries.unshift(element("dt", "", `${defined.name} =`), element("dd", "", code(defined, context)));
  }
  return entries.length && element("section", "panel definitions", element("h2", "", "Definitions"), element("dl", "", ...entries));
}

const endingPanel = (frame) => frame.ending && element("section", `panel ending ${frame.outcome}`, frame.ending);
const remarkPanel = (frame) => frame.remark && element("section", "panel remark", frame.remark);

function graphPanel(_, { beliefs, step, dot }) {
  const drawn = beliefPicture(beliefs, step);
  if (!drawn) return null;
  const heading = element("h2", "", "Beliefs so far", drawn.note && element("small", "", drawn.note));
  const rest = drawn.note && dot && element("p", "cut", `At most ${MOST_BELIEFS_DRAWN} are drawn here. To draw all: `, commandElement(dot));
  return element("section", "panel graph", heading, element("div", "picture", drawn.picture), element("p", "key", ...drawn.key), rest);
}

const PANELS = {
  terms: [
    beforePanel,
    termPanel("after", (frame, noun) => (frame.before ? "After" : frame.ending ? `Last ${noun}` : "Start")),
    termPanel("ours", () => "This machine would give"),
  ],
  notes: [rulePanel, endingPanel, remarkPanel, graphPanel],
  extras: [definitionsPanel, overviewPanel],
};

function sideView(data, side, paired, settings) {
  const at = Math.min(settings.step, side.frames.length - 1), own = side.frames[at];
  const frame = (settings.calls && own?.call) || own;
  const context = {
    ...data.semantics[side.semantics], ...settings, lines: data.lines, beliefs: side.beliefs, definitions: side.definitions,
    dot: data.conclusions && [...data.conclusions.command, "--dot"],
    repl: side.repl, budgets: data.budgets, steps: side.frames.length - 2,
    step: frame?.last ?? settings.step, previous: side.frames[at - 1],
  };
  const stacks = Object.entries(frame ? PANELS : {}).map(([stack, panels]) =>
    element("div", stack, ...panels.map((panel) => panel(frame, context))));
  const kind = side.beliefs?.length ? "with-graph" : stacks[2]?.querySelector(".overview") ? "with-overview" : "";
  const takesExtras = kind === "with-overview" || stacks[1]?.querySelector(".graph"); // a graph leaves no room beneath it
  stacks[takesExtras ? 2 : 1]?.append(...(settings.notes ?? []));
  return element("div", `side ${kind}`, paired && element("p", "source", element("b", "", side.label), " ", side.credit), ...stacks);
}

// ---- A whole frame. Position 0 is the start, then come the steps, and the last position is the end.

const lastPosition = (run) => Math.max(...run.sides.map((side) => side.frames.length)) - 1;

// `pace` is "" for every step, "calls", or some rules with commas between them.
function stopsOf(run, pace) {
  const last = lastPosition(run), { frames } = run.sides[0], rules = pace.split(","), stops = [];
  for (let at = 0; at <= last; at++) {
    const frame = frames[at], isAlways = !pace || pace === "calls" || at === 0 || at === last;
    if (isAlways || rules.some((rule) => frame.rule === rule || frame.around?.includes(rule))) stops.push(at);
    if (pace === "calls") at = frame.call?.last ?? at;
  }
  return stops;
}

// `settings.notes` may hold more panels, to stand where there is room.
function drawFrame(container, data, settings) {
  const { sides } = data.runs[settings.run ?? 0], paired = sides.length > 1;
  container.classList.add("frame");
  container.classList.toggle("paired", paired);
  container.replaceChildren(...sides.map((side) => sideView(data, side, paired, settings)));
  fitFrame(container);
}

// ---- Fitting. Each plan is an arrangement of draw.css and a size of type in rem, and the first that fits is taken.

const SIZES = [1.2, 1.05, 0.92, 0.8, 0.7];

function plansFor(container) {
  const { clientWidth: width, clientHeight: height } = container, each = (arrangement) => SIZES.map((size) => [arrangement, size]);
  if (width < 700 || height < 330) return [["narrow", 0.9]];
  if (container.matches(".paired")) return each("column").slice(2);
  const isWide = width >= 1100 && width >= 1.5 * height;
  if (container.querySelector(".with-overview")) return each(isWide ? "board" : "column").slice(1);
  const usual = each(isWide ? "stacked" : "column");
  if (!container.querySelector(".before")) return usual;
  // Two terms are easier to compare one above the other, so that is worth one size.
  return [usual[0], ...each("beside").flatMap((beside, at) => [usual[at + 1], beside].filter(Boolean))];
}

const isTooTall = (block) => block.scrollHeight > block.clientHeight + 1;
const isTooWide = (block) => block.scrollWidth > block.clientWidth + 1;

function fitFrame(container) {
  const blocks = [...container.querySelectorAll(".terms .code")];
  for (const panel of container.querySelectorAll(".spare")) panel.classList.remove("spare");
  const adopt = ([arrangement, size]) => {
    container.dataset.arrangement = arrangement;
    container.style.setProperty("--size", `${size}rem`);
    return !blocks.some((block) => isTooTall(block) || isTooWide(block));
  };
  const plans = plansFor(container);
  container.classList.add("measuring");
  container.classList.remove("fits");
  // It is worth somewhat smaller type to see the definitions whole.
  const definitions = container.querySelector(".definitions");
  const roomy = plans.filter(([arrangement, size]) => definitions && arrangement === "stacked" && size >= SIZES[2]);
  const fits = roomy.some((plan) => adopt(plan) && !isTooTall(definitions)) || plans.some(adopt);
  container.classList.remove("measuring");
  container.classList.toggle("fits", fits);
  if (!fits) plans.slice(-2).some(adopt);
  for (const block of container.querySelectorAll(".overview .code")) {
    SIZES.slice(1).some((size) => {
      block.style.setProperty("--size", `${size}rem`);
      return !isTooWide(block) && !isTooTall(block);
    });
  }
  // What is left too large scrolls, starting near its mark.
  for (const block of container.querySelectorAll(".code")) {
    const mark = block.querySelector("mark, .new");
    if (mark && isTooTall(block)) block.scrollTop = mark.offsetTop - block.clientHeight / 5;
  }
  for (const panel of container.querySelectorAll(".definitions, .outline")) panel.classList.toggle("spare", panel.clientHeight < 70);
  showNewestBelief(container);
}

function showNewestBelief(container) {
  const picture = container.querySelector(".picture"), newest = picture?.querySelector(".belief:last-child");
  if (!newest) return;
  const outer = picture.getBoundingClientRect(), inner = newest.getBoundingClientRect();
  picture.scrollBy(inner.right + 4 - outer.right, inner.top - outer.top - (outer.height - inner.height) / 2);
}
