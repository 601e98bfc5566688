// Uses the report through its controls, and leaves the first thing that is wrong in the title.
// `main.rs` makes the report and defines MARKUP.
try {
  /** @type {(selector: string) => HTMLElement[]} */
  const all = (selector) => [...document.querySelectorAll(selector)];
  /** @type {(selector: string) => string[]} What a reader can see. */
  const texts = (selector) => all(selector).filter((e) => e.checkVisibility()).map((e) => e.textContent);
  /** @type {(what: string, found: unknown, expected: unknown) => void} */
  const same = (what, found, expected) => {
    const [a, b] = [found, expected].map((value) => JSON.stringify(value));
    if (a !== b) throw new Error(`${what}: ${a}, not ${b}`);
  };
  /** @type {(selector: string, part: string) => void} */
  const shows = (selector, part) =>
    same(`${selector} shows ${part}`, texts(selector).some((text) => text.includes(part)), true);
  /** @type {(id: string, value: string, count: number) => void} */
  const filter = (id, value, count) => {
    const control = Object.assign(all(`#${id}`)[0], { value });
    control.dispatchEvent(new Event("input", { bubbles: true }));
    same(`${id} is ${value}`, texts("#count"), [`${count} of 1502 cases`]);
  };

  same("the linked case", texts("#case h2"), ["own/answer"]);
  shows("#case .source", "out 42");
  dispatchEvent(new KeyboardEvent("keydown", { key: "Escape" }));
  same("the closed case", texts("#case"), []);

  same("columns", texts("#columns th").slice(1), ["reference", MARKUP, "b", "c"]);
  same("scores", texts(".card h2 b"), ["50%", "90%", "100%", "100%"]);
  same("scores by origin", texts(".card:first-child dd"), ["50%", "–", "–"]);
  filter("text", "", 1502);
  same("rows at first", all("#rows tr").length, 16);
  same("a chapter", texts("#rows tr:first-child td"), ["–", "90 / 100", "100 / 100", "100 / 100"]);
  all("#rows .chapter button")[0].click();
  same("its rules", texts("#rows .rule button"), ["lex.bool.whole-word"]);
  all("#rows .rule button")[0].click();
  same("their cases", all("#rows .case").length, 100);
  all("#rows .chapter button")[0].click();
  same("rows when closed", all("#rows tr").length, 16);

  filter("verdict", "crash", 150);
  filter("verdict", "differ", 150);
  filter("verdict", "not-passing", 151);
  filter("runner", "0", 1);
  filter("runner", "", 151);
  filter("origin", "decision", 150);
  filter("text", "BULK3/ whole-word", 10);
  filter("origin", "manual", 0);
  filter("text", "output differs", 1);
  same("the case that is left", texts("#rows .case button"), ["own/<i>"]);

  all("#rows .case button")[0].click();
  same("the opened case", texts("#case h2"), ["own/<i>"]);
  same("its link", location.hash, "#own/%3Ci%3E");
  shows("#case .source", `out '${MARKUP}'`);
  shows("#case .source", `// lib ${MARKUP}`);
  shows("#case .diff .added", `+> ${MARKUP}`);
  shows("#case .diff .removed", "-> plain");
  shows("#case .rule-text p code", "true");
  same("elements made of text", all("img, i, #case b").length, 0);
  same("scripts", all("script").length, 3);
  same("the title", document.title, "Zhaba-script conformance");
  same("files fetched", performance.getEntriesByType("resource").length, 0);
  all("#close")[0].click();
  same("the case after Close", texts("#case"), []);
  document.title = "all is well";
} catch (error) {
  document.title = String(error);
}
