// Draws only what is in view, so that a long input costs no more than a short one.

/**
 * @typedef {[start: number, end: number]} Extent
 * @typedef {[rule: number, start: number, end: number]} Place
 * @typedef {[candidate: number, token: number, ending: number, fate: number, place: Place]} Stack
 * @typedef {[token: number, decision: Place, stacks: Stack[]]} Fork
 * @typedef {{range: Extent, place: Place, alternatives: string[], outlines: string[]}} Ambiguity
 * @type {{title: string, verdict: string, summary: string, input: string, tokens: number[], tree: number[],
 *   forks: Fork[], ambiguities: Ambiguity[], diagnostics: {text: string, range: Extent | null}[],
 *   rules: {name: string, place: string, text: string}[], strings: string[]}}
 */
const data = JSON.parse(byId("data").textContent ?? "");

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {<T extends Element>(node: T, attributes: Record<string, string | number>, children: (Node | string)[]) => T} */
const fill = (node, attributes, children) => {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
};

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => HTMLElement} */
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => Element} */
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @type {(value: number, count: number) => number} */
const clamp = (value, count) => Math.max(0, Math.min(count - 1, value));

/** @type {(count: number, isBefore: (index: number) => boolean) => number} */
const firstNotBefore = (count, isBefore) => {
  let low = 0;
  for (let high = count; low < high; ) {
    const middle = (low + high) >> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
};

/** @type {(text: string, start: number, end: number) => (Node | string)[]} */
const marked = (text, start, end) => [text.slice(0, start), html("mark", {}, text.slice(start, end)), text.slice(end)];

/** @type {(id: string, actions: Record<string, () => void>) => void} */
const onKeys = (id, actions) =>
  byId(id).addEventListener("keydown", (event) => {
    if (!Object.hasOwn(actions, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    actions[event.key]();
  });

// The input, in chunks that the browser lays out only when they are seen.

const CHUNK_LENGTH = 2000;
const tokenCount = data.tokens.length / 2;
/** @type {(token: number) => Extent} */
const extentOf = (token) => [data.tokens[2 * token], data.tokens[2 * token + 1]];
/** @type {(offset: number) => number} */
const tokenAt = (offset) => clamp(firstNotBefore(tokenCount, (token) => extentOf(token)[1] <= offset), tokenCount);
/** @type {{start: number, text: string, element: HTMLElement}[]} */
const chunks = [];
/** @type {typeof chunks} */
let markedChunks = [];
let currentToken = 0;

for (let start = 0; start < data.input.length || chunks.length === 0; ) {
  const lineEnd = data.input.slice(start + CHUNK_LENGTH, start + 2 * CHUNK_LENGTH).indexOf("\n");
  const tokenEnd = extentOf(tokenAt(start + CHUNK_LENGTH))[1];
  const end = lineEnd < 0 ? Math.max(tokenEnd, start + CHUNK_LENGTH) : start + CHUNK_LENGTH + lineEnd + 1;
  const text = data.input.slice(start, end);
  const height = 20 * Math.max(text.split("\n").length - 1, text.length / 60);
  const element = html("div", { style: `contain-intrinsic-height: auto ${height}px` }, text);
  element.addEventListener("click", ((from) => (event) => selectToken(tokenAt(from + offsetAt(element, event))))(start));
  chunks.push({ start, text, element });
  byId("input").append(element);
  start = end;
}

/** @type {(chunk: HTMLElement, event: MouseEvent) => number} */
function offsetAt(chunk, event) {
  const caret = getSelection();
  if (!caret?.focusNode || !chunk.contains(caret.focusNode)) return 0;
  const range = new Range();
  range.setStart(chunk, 0);
  range.setEnd(caret.focusNode, caret.focusOffset);
  const offset = range.toString().length;
  range.collapse();
  // A click on the right half of a character puts the caret after it.
  return offset - Number(offset > 0 && event.clientX < range.getBoundingClientRect().left);
}

/** @param {Extent} extent */
function showInput([start, end]) {
  for (const chunk of markedChunks) chunk.element.replaceChildren(chunk.text);
  const first = firstNotBefore(chunks.length, (index) => chunks[index].start <= start) - 1;
  markedChunks = chunks.slice(first, Math.max(first + 1, firstNotBefore(chunks.length, (index) => chunks[index].start < end)));
  for (const chunk of markedChunks) {
    chunk.element.replaceChildren(...marked(chunk.text, Math.max(0, start - chunk.start), end - chunk.start));
  }
  chunks[first].element.querySelector("mark")?.scrollIntoView({ block: "nearest" });
  currentToken = tokenAt(start);
}

// The rule.

/** @param {Place} place */
function showRule([index, start, end]) {
  const rule = data.rules[index];
  const diagram = /** @type {HTMLTemplateElement | undefined} */ (byId("diagrams").children[index]);
  byId("rule-place").textContent = rule ? `${rule.name}, ${rule.place}` : "";
  const [from, to] = start < end || !rule ? [start, end] : [rule.text.indexOf(rule.name), rule.text.indexOf(rule.name) + rule.name.length];
  byId("rule-text").replaceChildren(...(rule ? marked(rule.text, Math.max(0, from), from < 0 ? rule.text.length : to) : []));
  byId("rule-diagram").replaceChildren(diagram?.content.cloneNode(true) ?? "");
  const picture = byId("rule-diagram").querySelector("svg");
  picture?.setAttribute("width", String(picture.viewBox.baseVal.width));
  byId("rule-text").querySelector("mark")?.scrollIntoView({ block: "nearest" });
}

// The tree: six numbers a node, in the order of the text.

const ROW_HEIGHT = 20;
const MAX_INDENT = 40;
const nodeCount = data.tree.length / 6;
const [captionOf, depthOf, startOf, endOf, ruleOf, isFault] = [0, 1, 2, 3, 4, 5].map(
  (field) => (/** @type {number} */ node) => data.tree[6 * node + field],
);
const parentOf = new Int32Array(nodeCount).fill(-1);
const afterSubtree = new Int32Array(nodeCount);
const isOpen = new Uint8Array(nodeCount);
/** @type {number[]} */
let rows = [];
let currentNode = 0;

for (let node = 0, path = /** @type {number[]} */ ([]); node <= nodeCount; node++) {
  while (path.length > (node < nodeCount ? depthOf(node) : 0)) afterSubtree[path.pop() ?? 0] = node;
  parentOf[node] = path.at(-1) ?? -1;
  isOpen[node] = Number(nodeCount < 2000 || path.length < 3);
  path.push(node);
}

/** @type {(node: number) => boolean} */
const hasChildren = (node) => afterSubtree[node] > node + 1;
/** @type {(node: number) => number} */
const rowOf = (node) => firstNotBefore(rows.length, (row) => rows[row] < node);

function listRows() {
  rows = [];
  for (let node = 0; node < nodeCount; node = isOpen[node] ? node + 1 : afterSubtree[node]) rows.push(node);
  byId("rows").style.height = `${rows.length * ROW_HEIGHT}px`;
}

function drawRows() {
  const first = Math.floor(byId("tree").scrollTop / ROW_HEIGHT);
  const shown = rows.slice(first, first + Math.ceil(byId("tree").clientHeight / ROW_HEIGHT) + 1);
  // Deep rows keep in view: indentation starts at the shallowest that is shown.
  const base = Math.max(0, Math.min(...shown.map(depthOf)) - 2);
  const row = (/** @type {number} */ node, /** @type {number} */ index) => {
    const style = `top: ${(first + index) * ROW_HEIGHT}px; padding-left: ${6 + 12 * Math.min(MAX_INDENT, depthOf(node) - base)}px`;
    const toggle = html("span", { class: "toggle", "aria-hidden": "true" }, hasChildren(node) ? "▸▾"[isOpen[node]] : "");
    const attributes = { id: `node-${node}`, role: "treeitem", "aria-level": depthOf(node) + 1, "aria-selected": String(node === currentNode), style };
    const element = html("div", attributes, toggle, data.strings[captionOf(node)]);
    if (hasChildren(node)) element.ariaExpanded = String(isOpen[node] === 1);
    element.classList.toggle("fault", isFault(node) === 1);
    element.addEventListener("click", (event) => (event.target === toggle ? fold(node, 1 - isOpen[node]) : selectNode(node)));
    return element;
  };
  byId("rows").replaceChildren(...shown.map(row));
}

/** @type {(node: number, open: number) => void} */
function fold(node, open) {
  isOpen[node] = open;
  listRows();
  selectNode(node);
}

/** @param {number} node */
function showNode(node) {
  if (rows[rowOf(node)] !== node) {
    for (let above = parentOf[node]; above >= 0; above = parentOf[above]) isOpen[above] = 1;
    listRows();
  }
  const [pane, top] = [byId("tree"), rowOf(node) * ROW_HEIGHT];
  pane.scrollTop = Math.min(top, Math.max(pane.scrollTop, top + ROW_HEIGHT - pane.clientHeight));
  pane.setAttribute("aria-activedescendant", `node-${node}`);
  currentNode = node;
  drawRows();
}

/** The leaf that is a token, or -1. @param {number} token */
function leafOf(token) {
  const [start, end] = extentOf(token);
  let node = firstNotBefore(nodeCount, (other) => startOf(other) < start);
  while (node < nodeCount && startOf(node) === start && (hasChildren(node) || endOf(node) !== end)) node++;
  return node < nodeCount && startOf(node) === start ? node : -1;
}

// The stacks: a column for each token that matters to the forks in view, and a lane for each stack.

const FORKS_IN_VIEW = 6;
const [COLUMN, LANE, MARGIN] = [64, 20, 330];
let currentFork = 0;

/** @type {(fork: Fork) => number} */
const lastTokenOf = (fork) => Math.max(...fork[2].map((stack) => stack[1]));
/** @type {(text: string, most: number) => string} */
const clip = (text, most) => ([...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text);

/** @type {(index: number, top: number, x: (token: number) => number, width: number) => Element} */
function drawFork(index, top, x, width) {
  const [token, decision, stacks] = data.forks[index];
  const from = x(token) - COLUMN / 2;
  const lanes = stacks.map(([candidate, last, ending, fate, place], number) => {
    const [y, to, kind] = [top + (number + 1.5) * LANE, x(last), data.strings[ending]];
    const tip = { survived: "m-6 -4l6 4l-6 4", merged: "v-8", pruned: "m-4 -4l8 8m0 -8l-8 8" }[kind];
    const lane = svg("g", { class: `stack ${kind}` },
      svg("title", {}, `${data.strings[candidate]}: ${data.strings[fate]}`),
      svg("text", { x: 24, y: y + 4 }, clip(`${number + 1} ${data.strings[candidate]}`, 38)),
      svg("path", { d: `M${from} ${top + LANE / 2}V${y - 8}q0 8 8 8H${to}${tip}` }),
      svg("text", { x: to + 10, y: y + 4, class: "fate" }, data.strings[fate]));
    lane.addEventListener("click", (event) => {
      event.stopPropagation();
      selectFork(index, [extentOf(token)[0], extentOf(last)[1]], place);
    });
    return lane;
  });
  const group = svg("g", { class: index === currentFork ? "fork selected" : "fork" },
    svg("rect", { class: "band", y: top, width, height: (stacks.length + 1) * LANE }),
    svg("text", { x: 8, y: top + 14, "font-weight": "bold" }, clip(`fork ${index + 1} in ${data.rules[decision[0]]?.name ?? ""}`, 40)),
    svg("path", { d: `M${from - 16} ${top + LANE / 2}H${from}` }), ...lanes);
  group.addEventListener("click", () => selectFork(index));
  return group;
}

/** @param {number} index */
function showFork(index) {
  if (data.forks.length === 0) return;
  currentFork = index;
  const first = Math.max(0, index - 1);
  const shown = data.forks.slice(first, first + FORKS_IN_VIEW);
  const ends = shown.flatMap((fork) => [fork[0], Math.min(fork[0] + 1, lastTokenOf(fork)), ...fork[2].map((stack) => stack[1])]);
  const columns = [...new Set(ends)].sort((a, b) => a - b);
  const x = (/** @type {number} */ token) => MARGIN + COLUMN * (columns.indexOf(token) + 1);
  const width = Math.max(byId("stacks").clientWidth, MARGIN + COLUMN * columns.length + 700);
  let height = 1.5 * LANE;
  const forks = shown.map((fork, offset) => {
    const group = drawFork(first + offset, height, x, width);
    height += (fork[2].length + 1.25) * LANE;
    return group;
  });
  const heads = columns.flatMap((token, at) => {
    const text = token === tokenCount - 1 ? "<EOF>" : data.input.slice(...extentOf(token)).replace(/\s/g, "·");
    const head = svg("text", { x: x(token), y: 18, class: "token" }, clip(text, 6));
    head.addEventListener("click", () => selectToken(token));
    const gap = at > 0 && columns[at - 1] < token - 1 ? [svg("text", { x: x(token) - COLUMN / 2, y: 18, class: "token faint" }, "…")] : [];
    return [svg("path", { class: "grid", d: `M${x(token)} 24V${height}` }), head, ...gap];
  });
  byId("stacks").replaceChildren(svg("svg", { width, height }, ...heads, ...forks));
  byId("fork-number").textContent = `fork ${index + 1} of ${data.forks.length}, ↑ ↓ by fork`;
  /** @type {HTMLInputElement} */ (byId("fork-slider")).value = String(index);
}

/** @param {number} token */
function showForkFrom(token) {
  showFork(clamp(firstNotBefore(data.forks.length, (index) => data.forks[index][0] < token), data.forks.length));
}

// Selecting in one pane moves the others.

/** @param {number} token */
function selectToken(token) {
  const leaf = leafOf(token);
  showInput(extentOf(token));
  showRule([leaf < 0 ? -1 : ruleOf(leaf), 0, 0]);
  showForkFrom(token);
  if (leaf >= 0) showNode(leaf);
  currentToken = token;
}

/** @param {number} node */
function selectNode(node) {
  if (nodeCount === 0) return;
  showNode(node);
  showInput([startOf(node), endOf(node)]);
  showRule([ruleOf(node), 0, 0]);
  showForkFrom(currentToken);
}

/** @type {(index: number, extent?: Extent, place?: Place) => void} */
function selectFork(index, extent, place) {
  const fork = data.forks[index];
  if (!fork) return;
  if (leafOf(fork[0]) >= 0) showNode(leafOf(fork[0]));
  showFork(index);
  showInput(extent ?? [extentOf(fork[0])[0], extentOf(lastTokenOf(fork))[1]]);
  showRule(place ?? fork[1]);
}

/** @param {Ambiguity} ambiguity */
function showReadings({ alternatives, outlines }) {
  const titles = ["ANTLR takes", "The other is"].map((words, side) => html("h3", {}, `${words} ${alternatives[side]}`));
  byId("readings").replaceChildren(...titles.map((title, side) => html("div", {}, title, html("pre", {}, outlines[side]))));
}

/** @type {(count: number, current: () => number, select: (index: number) => void, keys: string[]) => Record<string, () => void>} */
const moves = (count, current, select, [back, forward]) => {
  const steps = { [back]: -1, [forward]: 1, PageUp: -20, PageDown: 20, Home: -Infinity, End: Infinity };
  return Object.fromEntries(Object.entries(steps).map(([key, step]) => [key, () => select(clamp(current() + step, count))]));
};

onKeys("input", moves(tokenCount, () => currentToken, selectToken, ["ArrowLeft", "ArrowRight"]));
onKeys("stacks", moves(data.forks.length, () => currentFork, selectFork, ["ArrowUp", "ArrowDown"]));
onKeys("tree", {
  ...moves(nodeCount, () => rowOf(currentNode), (row) => selectNode(rows[clamp(row, rows.length)]), ["ArrowUp", "ArrowDown"]),
  ArrowLeft: () => (hasChildren(currentNode) && isOpen[currentNode] ? fold(currentNode, 0) : selectNode(Math.max(0, parentOf[currentNode]))),
  ArrowRight: () => hasChildren(currentNode) && (isOpen[currentNode] ? selectNode(currentNode + 1) : fold(currentNode, 1)),
  Enter: () => fold(currentNode, 1 - isOpen[currentNode]),
});
byId("tree").addEventListener("scroll", drawRows);
addEventListener("resize", drawRows);

const slider = /** @type {HTMLInputElement} */ (byId("fork-slider"));
slider.max = String(data.forks.length - 1);
slider.hidden = data.forks.length === 0;
slider.addEventListener("input", () => selectFork(Number(slider.value)));

const list = /** @type {HTMLSelectElement} */ (byId("ambiguity-list"));
list.append(...data.ambiguities.map(({ range }, index) => new Option(`${index + 1}: ${clip(data.input.slice(range[0], Math.min(range[1], range[0] + 99)), 40)}`)));
list.addEventListener("input", () => {
  const ambiguity = data.ambiguities[list.selectedIndex];
  showReadings(ambiguity);
  showInput(ambiguity.range);
  showRule(ambiguity.place);
});
byId("ambiguities-section").hidden = data.ambiguities.length === 0;
data.ambiguities.slice(0, 1).forEach(showReadings);

for (const { text, range } of data.diagnostics) {
  const button = html("button", {}, text);
  button.addEventListener("click", () => range && (selectToken(tokenAt(range[0])), showInput(range)));
  byId("findings").append(button);
}
document.title = byId("title").textContent = data.title;
byId("verdict").textContent = byId("verdict").className = data.verdict;
byId("summary").textContent = data.summary;
byId("stacks").append(html("pre", {}, "The next token settled every decision, so no stack forked."));
listRows();
if (data.forks.length > 0) selectFork(0);
else selectToken(0);
byId("input").focus();
