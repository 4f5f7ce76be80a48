// @ts-check
// Steps through a trace. The program's text reaches the document only as text nodes.

/**
 * @typedef {object} Entry
 * @property {number} number 0 for the state before the first step
 * @property {string} rule
 * @property {number} depth
 * @property {[number, number] | null} span offsets into the source as UTF-8
 * @property {string} focus
 * @property {[string, string, boolean][]} store names, values, and whether each has changed
 * @property {[string, string, string] | null} term the part before the change, in it and after it
 * @property {[string, string] | null} reduction the rule and the redex of the translation
 */

const NEIGHBOURS = 4;
const DEEPEST_INDENT = 12;

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {[{title: string, source: string, ending: string}, Entry[]]} */
const [run, entries] = JSON.parse(element("data").textContent ?? "");
const slider = /** @type {HTMLInputElement} */ (element("slider"));
const sourceBytes = new TextEncoder().encode(run.source);
const last = entries.length - 1;
const isLockStep = entries.some((entry) => entry.reduction);
let current = 0;

/**
 * @param {string} tag
 * @param {(Node | string)[]} children
 */
function make(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @param {Entry["span"]} span */
function showSource(span) {
  const [start, end] = span ?? [0, 0];
  const [before, inside, after] = [[0, start], [start, end], [end]].map(([from, to]) =>
    new TextDecoder().decode(sourceBytes.subarray(from, to)),
  );
  const [panel, mark] = [element("source"), make("mark", inside)];
  panel.replaceChildren(before, mark, after);
  const offset = mark.offsetTop - panel.scrollTop;
  if (span && (offset < 0 || offset > panel.clientHeight - 20)) {
    panel.scrollTop = mark.offsetTop - panel.clientHeight / 3;
  }
}

/** @param {number} index */
function row(index) {
  const { number, rule, depth, focus, reduction } = entries[index];
  const indent = " ".repeat(Math.min(depth, DEEPEST_INDENT));
  const cells = [String(number), number === 0 ? "start" : rule, indent + focus];
  if (isLockStep) cells.push(...(reduction ?? ["", ""]));
  const made = make("tr", ...cells.map((text) => make("td", text)));
  if (index === current) made.setAttribute("aria-current", "step");
  made.addEventListener("click", () => show(index));
  return made;
}

/** @param {number} index */
function show(index) {
  if (last < 0) return;
  current = Math.max(0, Math.min(last, index));
  const { number, span, store, term } = entries[current];
  slider.value = String(current);
  element("position").textContent = `step ${number} of ${entries[last].number}`;
  showSource(span);

  const count = Math.min(2 * NEIGHBOURS + 1, entries.length);
  const first = Math.max(0, Math.min(current - NEIGHBOURS, entries.length - count));
  element("steps").replaceChildren(...Array.from({ length: count }, (_, at) => row(first + at)));

  const variables = store.map(([name, value, isChanged]) => {
    const item = make("li", `${name} = ${value}`);
    item.classList.toggle("changed", isChanged);
    return item;
  });
  element("store").replaceChildren(...variables);
  element("term").replaceChildren(...(term ? [term[0], make("mark", term[1]), term[2]] : []));
}

/** @type {Map<string, number>} */
const moves = new Map([
  ["ArrowLeft", -1],
  ["ArrowRight", 1],
  ["PageUp", -10],
  ["PageDown", 10],
  ["Home", -Infinity],
  ["End", Infinity],
]);

document.addEventListener("keydown", (event) => {
  const move = moves.get(event.key);
  if (move === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(current + move);
});
element("back").addEventListener("click", () => show(current - 1));
element("forward").addEventListener("click", () => show(current + 1));
slider.addEventListener("input", () => show(Number(slider.value)));

document.title = element("title").textContent = run.title;
element("ending").textContent = run.ending;
element("store-section").hidden = !entries.some((entry) => entry.store.length > 0);
element("term-section").hidden = !entries.some((entry) => entry.term);
slider.max = String(Math.max(0, last));
showSource(null);
// An address that ends in #12 opens at step 12.
show(entries.findIndex((entry) => `#${entry.number}` === location.hash));
