// Draws the report from the JSON in the page: scores, a tree of chapters, rules and cases, and the
// chosen case. Only open rows exist as elements, so a large report stays quick.
"use strict";

/**
 * @typedef {{name: string, problems: string[], shards: ?string, seed: ?string}} Runner
 * @typedef {{verdict: string, reason: ?string, diff: ?string, message: ?string, command: ?string,
 *   source: ?string}} Cell
 * @typedef {{id: string, chapter: string, summary: string, outcome: string, rules: string[],
 *   source?: string, modules?: Record<string, string>, results: (?Cell)[]}} Row
 * @typedef {{id: string, origin: string, html: string}} RuleText
 * @typedef {{language: string, title: string, comment: ?string, others: Page[], runners: Runner[],
 *   cases: Row[], rules: RuleText[]}} Page
 * @typedef {Node | string | null | undefined} Child
 */

const VERDICTS = ["pass", "unexpected-pass", "known-failure", "fail", "crash", "timeout", "skip"];
const NOT_PASSING = ["known-failure", "fail", "crash", "timeout"];
const ORIGINS = ["manual", "original", "decision"];
const NO_RULE = "(no rule)";
/** With no more cases than this, every row starts open. */
const FEW = 60;

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {(id: string) => string} */
const valueOf = (id) => /** @type {HTMLInputElement} */ (byId(id)).value;

/** @type {Page} */
const first = JSON.parse(byId("data").textContent ?? "");
const pages = [first, ...first.others];
const wantedLanguage = new URLSearchParams(location.search).get("language");
const data = pages.find((page) => page.language === wantedLanguage) ?? first;
const rules = new Map(data.rules.map((rule) => [rule.id, rule]));
const searchable = data.cases.map((row) =>
  [row.id, row.summary, ...row.rules, ...row.results.map((cell) => cell?.reason)]
    .join("\n")
    .toLowerCase());

/** The cases that pass the filters. */
let matching = data.cases;
/** @type {Map<string, boolean>} The rows that the reader has opened or closed. */
const opened = new Map();
/** @type {Row | undefined} */
let chosen;

/**
 * An element. Strings become text nodes, with their control characters spelled out.
 * @type {(tag: string, className: string, ...children: Child[]) => HTMLElement}
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  for (const child of children) {
    if (child) element.append(typeof child === "string" ? visible(child) : child);
  }
  return element;
}

/** @type {(text: string) => string} */
const visible = (text) =>
  text.replace(/[^\P{Cc}\n\t]/gu, (c) => `\\x${c.charCodeAt(0).toString(16).padStart(2, "0")}`);

/** @type {(verdict: string, text?: string) => HTMLElement} */
const badge = (verdict, text = verdict) => make("span", `badge ${verdict}`, text);

/** @type {(id: string) => Child} */
const originTag = (id) => rules.has(id) ? make("span", "origin", rules.get(id)?.origin) : null;

/** @type {(id: string, origin: string) => boolean} */
const hasOrigin = (id, origin) => rules.get(id)?.origin === origin;

/**
 * How one runner did on some cases. A skipped case counts neither way.
 * @param {Row[]} rows
 * @param {number} column
 */
function tally(rows, column) {
  /** @type {(verdict: string) => number} */
  const count = (verdict) => rows.filter((row) => row.results[column]?.verdict === verdict).length;
  const counts = VERDICTS.map((verdict) => ({ verdict, n: count(verdict) })).filter(({ n }) => n);
  const passed = count("pass") + count("unexpected-pass");
  const ran = NOT_PASSING.reduce((sum, verdict) => sum + count(verdict), passed);
  return { counts, passed, ran, score: ran ? `${Math.floor((100 * passed) / ran)}%` : "–" };
}

/** @type {(counts: {verdict: string, n: number}[]) => HTMLElement} */
function bar(counts) {
  const element = make("div", "bar");
  element.title = counts.map(({ verdict, n }) => `${n} ${verdict}`).join(", ");
  for (const { verdict, n } of counts) {
    element.appendChild(make("span", verdict)).style.flex = String(n);
  }
  return element;
}

/** @type {(runner: Runner, column: number) => HTMLElement} */
function card(runner, column) {
  const { counts, score } = tally(data.cases, column);
  const origins = ORIGINS.map((origin) => {
    const rows = data.cases.filter((row) => row.rules.some((id) => hasOrigin(id, origin)));
    return make("div", "", make("dt", "", origin), make("dd", "", tally(rows, column).score));
  });
  return make("article", "card",
    make("h2", "", make("span", "", runner.name), make("b", "", score)),
    bar(counts),
    make("dl", "", ...origins),
    make("p", "", ...counts.map(({ verdict, n }) => badge(verdict, `${n} ${verdict}`))),
    runner.shards && make("p", "dim", `Only ${runner.shards}`),
    runner.seed && make("p", "dim", `Variants of the cases, by --vary ${runner.seed}`),
    ...runner.problems.map((problem) => make("p", "problem", problem)));
}

/** @type {(row: Row, verdict: string, runner: string) => boolean} */
function hasVerdict(row, verdict, runner) {
  if (verdict === "differ") {
    const verdicts = row.results.flatMap((cell) => cell && cell.verdict !== "skip" ? [cell.verdict] : []);
    return new Set(verdicts).size > 1;
  }
  const wanted = verdict === "not-passing" ? NOT_PASSING : [verdict];
  const cells = runner ? [row.results[Number(runner)]] : row.results;
  return cells.some((cell) => cell && wanted.includes(cell.verdict));
}

function applyFilters() {
  const words = valueOf("text").toLowerCase().split(/\s+/);
  const [verdict, runner, origin] = ["verdict", "runner", "origin"].map(valueOf);
  matching = data.cases.filter((row, index) =>
    words.every((word) => searchable[index].includes(word)) &&
    (!verdict || hasVerdict(row, verdict, runner)) &&
    (!origin || row.rules.some((id) => hasOrigin(id, origin))));
  byId("runner").hidden = data.runners.length < 2 || !verdict || verdict === "differ";
  byId("count").textContent = `${matching.length} of ${data.cases.length} cases`;
  drawRows();
}

/**
 * The rows under each of their keys, in the order of the keys.
 * @type {(rows: Row[], keysOf: (row: Row) => string[]) => [string, Row[]][]}
 */
function groupBy(rows, keysOf) {
  /** @type {Map<string, Row[]>} */
  const groups = new Map();
  for (const row of rows) {
    for (const key of new Set(keysOf(row))) {
      if (!groups.get(key)?.push(row)) groups.set(key, [row]);
    }
  }
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** @type {(row: Row) => string[]} The rules that a case is listed under. */
function headings(row) {
  const origin = valueOf("origin");
  return row.rules.length ? row.rules.filter((id) => !origin || hasOrigin(id, origin)) : [NO_RULE];
}

/**
 * A row that opens and closes, and what is under it if it is open.
 * @type {(kind: string, path: string[], rows: Row[], below: () => HTMLElement[]) => HTMLElement[]}
 */
function branch(kind, path, rows, below) {
  const [key, name] = [JSON.stringify(path), path[path.length - 1]];
  const isOpen = opened.get(key) ?? matching.length <= FEW;
  const button = make("button", "", name);
  button.ariaExpanded = String(isOpen);
  const cells = data.runners.map((_, column) => {
    const { counts, passed, ran } = tally(rows, column);
    return make("td", "", ran ? `${passed} / ${ran}` : "–", bar(counts));
  });
  const line = make("tr", kind, make("th", "", button, kind === "rule" ? originTag(name) : null), ...cells);
  line.onclick = () => {
    const index = [...byId("rows").children].indexOf(line);
    opened.set(key, !isOpen);
    drawRows();
    byId("rows").children[index].querySelector("button")?.focus({ preventScroll: true });
  };
  return isOpen ? [line, ...below()] : [line];
}

/** @type {(row: Row) => HTMLElement} */
function leaf(row) {
  const cells = row.results.map((cell) => make("td", "", cell ? badge(cell.verdict) : "–"));
  const line = make("tr", "case", make("th", "", make("button", "", row.id)), ...cells);
  line.classList.toggle("chosen", row === chosen);
  line.dataset.id = row.id;
  line.title = row.summary;
  line.onclick = () => choose(row);
  return line;
}

function drawRows() {
  const lines = groupBy(matching, (row) => [row.chapter]).flatMap(([chapter, rows]) =>
    branch("chapter", [chapter], rows, () =>
      groupBy(rows, headings).flatMap(([rule, cases]) =>
        branch("rule", [chapter, rule], cases, () => cases.map(leaf)))));
  byId("rows").replaceChildren(...lines);
}

/** @type {(className: string, text: string, classOf: (line: string) => string) => HTMLElement} */
function listing(className, text, classOf) {
  const element = make("pre", className);
  for (const line of text.replace(/\n$/, "").split("\n")) {
    element.append(make("span", classOf(line), `${line}\n`));
  }
  return element;
}

/** @type {(text: string) => HTMLElement} */
const source = (text) =>
  listing("source", text, (line) => (data.comment && line.trimStart().startsWith(data.comment) ? "dim" : ""));

/** @type {(text: string) => HTMLElement} */
const diff = (text) =>
  listing("diff", text, (line) => (line[0] === "-" ? "removed" : line[0] === "+" ? "added" : ""));

/** @type {(title: string, body: HTMLElement) => HTMLElement} */
const folded = (title, body) => make("details", "", make("summary", "", title), body);

/** @type {(cell: ?Cell, column: number) => HTMLElement} */
function result(cell, column) {
  const heading = make("h4", "", data.runners[column].name, cell && badge(cell.verdict));
  if (!cell) return make("section", "result", heading, make("p", "dim", "It did not run this case."));
  return make("section", "result", heading,
    cell.reason && make("p", "", cell.reason),
    cell.diff && diff(cell.diff),
    cell.message && folded("What it said", make("pre", "message", cell.message)),
    cell.command && folded("Repeat it without the harness", make("pre", "command", cell.command)),
    cell.source && folded("It ran another version of the case", source(cell.source)));
}

/** @type {(id: string) => HTMLElement} */
function ruleText(id) {
  const text = make("div", "");
  // This HTML is made from the specification, never from a case or a report.
  text.innerHTML = rules.get(id)?.html ?? "<p>The specification has no such rule.</p>";
  return make("section", "rule-text", make("h4", "", make("code", "", id), originTag(id)), text);
}

/** @type {(row: Row) => HTMLElement} */
function details(row) {
  const close = make("button", "", "×");
  Object.assign(close, { id: "close", ariaLabel: "Close", onclick: () => choose(undefined) });
  const modules = Object.entries(row.modules ?? {});
  return make("div", "", close,
    make("h2", "", row.id),
    make("p", "", row.summary, " ", make("span", "dim", `Expected outcome: ${row.outcome}.`)),
    make("h3", "", "Source"),
    row.source ? source(row.source) : make("p", "dim", "The JSON report does not hold the source."),
    ...modules.flatMap(([path, text]) => [make("h4", "", make("code", "", path)), source(text)]),
    make("h3", "", "Results"),
    ...row.results.map(result),
    row.rules.length ? make("h3", "", "Rules") : null,
    ...row.rules.map(ruleText));
}

/** @type {(row: Row | undefined) => void} Shows a case, and makes the address a link to it. */
function choose(row) {
  const panel = byId("case");
  const lines = [...byId("rows").querySelectorAll("tr")];
  const left = lines.find((line) => line.classList.contains("chosen"));
  for (const line of lines) line.classList.toggle("chosen", !!row && line.dataset.id === row.id);
  chosen = row;
  panel.hidden = !row;
  panel.replaceChildren(row ? details(row) : "");
  panel.scrollTop = 0;
  (row ? panel : left?.querySelector("button"))?.focus({ preventScroll: true });
  history.replaceState(null, "", `#${row ? encodeURIComponent(row.id).replaceAll("%2F", "/") : ""}`);
}

/** Opens the case that the address names, and the rows above it. */
function followLink() {
  const link = location.hash.slice(1).replaceAll("/", "%2F");
  const row = data.cases.find(({ id }) => encodeURIComponent(id) === link);
  if (!row) return;
  opened.set(JSON.stringify([row.chapter]), true);
  opened.set(JSON.stringify([row.chapter, headings(row)[0]]), true);
  drawRows();
  choose(row);
  byId("rows").querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
}

document.title = byId("title").textContent = `${data.title} conformance`;
for (const page of pages.length > 1 ? pages : []) {
  const link = byId("languages").appendChild(make("a", "", page.title));
  link.setAttribute("href", `?${new URLSearchParams({ language: page.language })}`);
  if (page === data) link.ariaCurrent = "page";
}
data.runners.forEach((runner, column) => {
  byId("runners").append(card(runner, column));
  byId("columns").append(make("th", "", runner.name));
  byId("runner").append(new Option(`in ${runner.name}`, String(column)));
});
byId("verdict").append(...VERDICTS.map((verdict) => new Option(verdict)));
byId("origin").append(...ORIGINS.map((origin) => new Option(origin)));
byId("filters").addEventListener("input", () => {
  opened.clear();
  applyFilters();
});
addEventListener("hashchange", followLink);
addEventListener("keydown", (event) => event.key === "Escape" && chosen && choose(undefined));
applyFilters();
followLink();
