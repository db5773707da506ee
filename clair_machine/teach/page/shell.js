// What every page has: its data, its theme and its findings.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const isListing = () => document.documentElement.classList.contains("listing");
const MOST_FINDINGS_AT_ONCE = 50;

/** Adds the first `most` items to a container, and a button for more. */
function fill(container, items, draw, most, then = () => {}) {
  for (const item of items.slice(0, most)) container.append(draw(item));
  if (items.length <= most) return container;
  const more = element("button", "more", `Show more (${counted(items.length - most, "other")})`);
  more.onclick = () => {
    const last = more.previousElementSibling;
    more.remove();
    fill(container, items.slice(most), draw, Math.max(most, 1000), then);
    then();
    const next = last.nextElementSibling;
    if (!next.href) next.tabIndex = -1;
    next.focus();
  };
  container.append(more);
  return container;
}

function findingRow({ severity, file, line, message, code, hint }) {
  const withCode = (text) => text.split(/`([^`]*)`/).map((part, at) => (at % 2 ? element("code", "", part) : part));
  return element("p", { className: `finding ${severity}`, role: "listitem" },
    element("b", "", severity), " ",
    file && element("span", "place", line ? `${file}:${line}: ` : `${file}: `),
    withCode(message), " ", element("small", "", `[${code}]`),
    hint && element("span", "advice", "hint: ", withCode(hint)));
}

function showFindings(findings) {
  const [summary, list] = byId("findings").children;
  const tally = (severity) => counted(findings.filter((finding) => finding.severity === severity).length, severity);
  const severities = [...new Set(findings.map((finding) => finding.severity))];
  summary.textContent = `${severities.map(tally).join(" and ")} about this input`;
  fill(list, findings, findingRow, MOST_FINDINGS_AT_ONCE);
  Object.assign(byId("findings"), { hidden: false, className: severities[0] });
}

function showTheme(dark) {
  document.documentElement.classList.toggle("dark", dark);
  byId("theme").setAttribute("aria-pressed", dark);
}

const switchTheme = () => showTheme(!document.documentElement.classList.contains("dark"));
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
prefersDark.addEventListener("change", () => showTheme(prefersDark.matches));
byId("theme").onclick = switchTheme;
showTheme(prefersDark.matches);
if (data.findings) showFindings(data.findings);

