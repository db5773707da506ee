// The controls of the steps. It shows one frame at a time, so a long trace costs no more than a short one.

const { runs, semantics } = data;
const state = { run: 0, step: 0, indices: false, ...data.opening };
const OUTLINE_REACH = 12;
let stops = []; // the positions that the pace lets us stand at

const within = (number, most) => Math.max(0, Math.min(Math.trunc(number) || 0, most));
const frameAt = (run, at) => (state.pace === "calls" && run.sides[0].frames[at].call) || run.sides[0].frames[at];

function show(changes) {
  Object.assign(state, changes);
  const run = runs[state.run], paired = run.sides.length > 1, paces = pacesOf(run);
  if (!paces.has(state.pace)) state.pace = "";
  stops = stopsOf(run, state.pace);
  const wanted = within(state.step, lastPosition(run));
  state.step = stops.findLast((stop) => stop <= wanted);
  showHeader(run, paired, paces);
  showControls(run);
  const notes = paired ? [] : [state.step === 0 && invitation(), outline(run)].filter(Boolean);
  drawFrame(byId("sides"), data, { ...state, calls: state.pace === "calls", notes });
  showPlaceInOutline();
  rememberAddress();
}

const move = (by) => show({ step: stops[within(stops.indexOf(state.step) + by, stops.length - 1)] });

// Each pace that makes a difference to this run, with its label.
function pacesOf(run) {
  if (run.paces) return run.paces;
  const paces = (run.paces = new Map([["", "Every step"]]));
  if (run.sides.length > 1) return paces;
  const { frames, semantics: name } = run.sides[0];
  if (frames.some((frame) => frame.call)) paces.set("calls", "Call by call");
  const rules = new Set(frames.map((frame) => frame.rule).filter((rule) => Object.hasOwn(semantics[name].rules, rule)));
  const asked = ["", "calls"].includes(data.opening.pace) ? [] : [data.opening.pace];
  for (const rule of [...asked, ...(rules.size > 1 ? rules : [])]) paces.set(rule, `Only ${rule}`);
  return paces;
}

const invitation = () => element("section", "panel aside", "Step with the buttons below, the slider, or the keys ← and →.");

function outline(run) {
  const here = stops.indexOf(state.step), last = lastPosition(run);
  const near = stops.slice(Math.max(0, here - OUTLINE_REACH), here + OUTLINE_REACH + 1).filter((at) => at > 0 && at < last);
  const entries = near.map((at) => {
    const frame = frameAt(run, at), defines = !state.expand && !state.indices && frame.defines;
    const replaced = frame.replaced && textOf(frame.replaced, { ...state, lines: data.lines }).replaceAll("\n", ", ");
    const note = defines ? `defines ${defines}` : replaced || frame.arithmetic;
    const title = frame.last ? `call ${frame.name}` : frame.rule ?? "?";
    const link = element("a", "", element("b", "", String(at)), title, note && element("i", "", note));
    Object.assign(link, { href: address(at), tabIndex: -1, ariaCurrent: at === state.step ? "step" : null });
    return element("li", "", link);
  });
  return entries.length > 1 && element("section", "panel outline", element("h2", "", "Steps"), element("ol", "", ...entries));
}

function showPlaceInOutline() {
  const list = document.querySelector(".outline ol"), current = list?.querySelector("[aria-current]");
  if (list && state.step) list.scrollTop = current ? current.offsetTop - (list.clientHeight - current.offsetHeight) / 2 : list.scrollHeight;
}

function showHeader(run, paired, paces) {
  byId("runs").selectedIndex = state.run;
  byId("credit").textContent = paired ? "" : `${run.sides[0].label}: ${run.sides[0].credit}`;
  if (byId("pace").paces !== paces) byId("pace").replaceChildren(...[...paces].map(([pace, label]) => new Option(label, pace)));
  Object.assign(byId("pace"), { paces, value: state.pace, hidden: paces.size < 2 });
  byId("expand").setAttribute("aria-pressed", state.expand);
  byId("expand").hidden = !run.sides.some((side) => side.definitions?.length);
  byId("indices").setAttribute("aria-pressed", state.indices);
  byId("indices").hidden = !run.sides.some((side) => semantics[side.semantics]?.indices);
  Object.assign(byId("caveat"), { hidden: !run.caveat, textContent: `This is ${run.caveat}.` });
  byId("verdict").hidden = !paired;
  byId("verdict").classList.toggle("diverges", "divergence" in run);
  byId("verdict").firstChild.textContent = run.verdict;
  byId("divergence").hidden = (run.divergence ?? state.step) === state.step;
}

function showControls(run) {
  const last = lastPosition(run), written = (number) => number.toLocaleString("en");
  const numbered = (from, to = from) => `${to > from ? `Steps ${written(from)}–` : "Step "}${written(to)} of ${written(last - 1)}`;
  const through = state.pace === "calls" ? frameAt(run, state.step).last : undefined;
  const position = state.step === 0 ? "Start" : state.step === last ? "End" : numbered(state.step, through);
  Object.assign(byId("position"), { textContent: position, href: address() });
  byId("position").style.setProperty("--longest", `${numbered(last, last + (state.pace === "calls")).length}ch`);
  Object.assign(byId("slider"), { max: stops.length - 1, value: stops.indexOf(state.step), ariaValueText: position });
  // Not `disabled`, which would take the keyboard's focus away.
  for (const id of ["first", "back"]) byId(id).setAttribute("aria-disabled", state.step === 0);
  for (const id of ["forward", "last"]) byId(id).setAttribute("aria-disabled", state.step === last);
}

// ---- Links

// It names the pace and the expansion only where they differ from how the page opens.
function address(step = state.step) {
  const parts = [
    runs.length > 1 && `trace=${state.run + 1}`, `step=${step}`, state.indices && "indices",
    state.pace !== data.opening.pace && `pace=${encodeURIComponent(state.pace)}`,
    state.expand !== data.opening.expand && (state.expand ? "expand" : "names"),
  ];
  return `#${parts.filter(Boolean).join("&")}`;
}

// Browsers refuse to change the address many times a second, as a dragged slider would.
// A late write must not undo a link that was followed in the meantime.
let addressTimer = null;
function rememberAddress() {
  if (addressTimer || isListing() || location.hash === address()) return;
  history.replaceState(null, "", address());
  const written = location.hash;
  addressTimer = setTimeout(() => {
    addressTimer = null;
    if (location.hash === written) rememberAddress();
  }, 150);
}

function followAddress() {
  if (isListing()) return show({});
  const asked = new URLSearchParams(location.hash.slice(1));
  const run = within(asked.has("trace") ? asked.get("trace") - 1 : runs.findIndex((each) => "divergence" in each), runs.length - 1);
  show({
    run, step: asked.get("step") ?? runs[run].divergence ?? 0, indices: asked.has("indices"),
    pace: asked.get("pace") ?? data.opening.pace, expand: asked.has("expand") || (data.opening.expand && !asked.has("names")),
  });
}

// ---- Mouse and keyboard

const ACTIONS = {
  first: () => show({ step: 0 }),
  back: () => move(-1),
  forward: () => move(1),
  last: () => show({ step: Infinity }),
  divergence: () => show({ step: runs[state.run].divergence ?? state.step }),
  indices: () => show({ indices: !state.indices }),
  expand: () => show({ expand: !state.expand }),
  calls: () => show({ pace: state.pace === "calls" ? "" : "calls" }),
};

// A presenter's clicker sends Page Up and Page Down.
const KEYS = {
  home: "first", arrowleft: "back", pageup: "back", arrowright: "forward", pagedown: "forward", " ": "forward",
  end: "last", d: "divergence", c: "calls", e: "expand", i: "indices",
};

for (const [id, action] of Object.entries(ACTIONS)) byId(id)?.addEventListener("click", action);
byId("slider").addEventListener("input", (event) => show({ step: stops[event.target.valueAsNumber] }));
byId("pace").addEventListener("change", (event) => show({ pace: event.target.value }));
byId("runs").addEventListener("change", ({ target: { selectedIndex: run } }) => show({ run, step: runs[run].divergence ?? 0 }));
addEventListener("resize", () => { fitFrame(byId("sides")); showPlaceInOutline(); });
byId("findings").addEventListener("toggle", () => fitFrame(byId("sides")));
addEventListener("hashchange", followAddress);
// The address may lag behind the page, and a link to where it still points fires no `hashchange`.
addEventListener("click", ({ target }) => target.closest(".outline a")?.hash === location.hash && followAddress());
addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase(), action = key === "t" ? switchTheme : ACTIONS[KEYS[key]];
  const operatesControl = event.key === " " && event.target.matches("button, select, summary");
  if (!action || isListing() || operatesControl || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action();
});

if (runs.length > 1) {
  const remark = (run) => ("divergence" in run ? " (diverges)" : run.caveat ? `: ${run.caveat}` : "");
  runs.forEach((run, at) => byId("runs").add(new Option(`${at + 1}. ${run.name}${remark(run)}`)));
  byId("runs").hidden = false;
  byId("name").after(byId("runs"));
  byId("name").hidden = true;
}
followAddress();
