const byId = (id) => document.getElementById(id);
const comparisonsOf = (a) => a.matched - a.known + (a.failed ? 1 : 0);
const recorded = (trace) => trace.alignments.reduce((sum, a) => sum + comparisonsOf(a), 0);
// The steps up to built make the table. The one after that opens the search, if there is a text.
const built = data.building.length;
const lastStep = data.text.length ? built + 1 + Math.max(recorded(data.naive), recorded(data.kmp)) : built;
const searchStep = () => step - built - 1;
let step = 0;

// Returns the alignment of a search's numbered comparison, and the pattern index compared.
function locate(trace, comparison) {
  for (const a of trace.alignments) {
    if (comparison <= comparisonsOf(a)) return { a, index: a.known + comparison - 1 };
    comparison -= comparisonsOf(a);
  }
  return { a: { start: 0, known: 0, matched: 0 }, index: -1 };
}

function describe(trace, a, index) {
  if (trace.total === 0) return "The text is shorter than the pattern, so there is nothing to compare.";
  if (index < 0) return "Press Next to make the first comparison.";
  const failed = index === a.matched;
  let words = `text[${a.start + index}] ${failed ? "≠" : "="} pattern[${index}].`;
  if (index === data.pattern.length - 1 && !failed) words += ` Match at ${a.start}.`;
  if (failed || index === data.pattern.length - 1) {
    words += `${a.entry ? ` ${a.entry}: jump` : " Jump"} by ${a.shift}, keeping ${a.keep}.`;
  }
  if (searchStep() < recorded(trace)) return words;
  if (trace.total === trace.alignments.length) return `${words} Finished. Matches: ${trace.matches}.`;
  return `${words} The page holds only the first ${trace.alignments.length} alignments.`;
}

function mark(a, index, j) {
  if (j < 0 || j > index) return "";
  return (j < a.known ? "known" : j === a.matched ? "different" : "equal") + (j === index ? " current" : "");
}

// Shows the pattern under the bytes above, at an alignment, around the index that is compared.
function drawStrip(section, label, above, a, index) {
  const table = section.querySelector("table");
  const columns = Math.max(6, Math.floor((table.parentElement.clientWidth - 70) / 27));
  const from = Math.max(0, Math.min(a.start + index + 4 - columns, above.length - columns));
  table.replaceChildren();
  const [offsets, upper, lower] = ["index", label, "pattern"].map((name) => {
    const row = table.insertRow();
    row.append(Object.assign(document.createElement("th"), { textContent: name }));
    return row;
  });
  offsets.className = "offsets";
  for (let i = from; i < Math.min(from + columns, above.length); i++) {
    offsets.insertCell().textContent = i;
    for (const [row, glyph] of [[upper, above[i]], [lower, data.pattern[i - a.start]]]) {
      const cell = row.insertCell();
      if (glyph !== undefined) Object.assign(cell, { textContent: glyph, className: `byte ${mark(a, index, i - a.start)}` });
    }
  }
}

function drawSearch(section, trace) {
  const done = Math.min(searchStep(), recorded(trace));
  const { a, index } = locate(trace, done);
  drawStrip(section, "text", data.text, a, index);
  section.querySelector(".count").textContent = `${done} of ${trace.comparisons} comparisons`;
  Object.assign(section.querySelector("progress"), { max: Math.max(1, trace.comparisons), value: done });
  section.querySelector(".status").textContent = describe(trace, a, index);
}

const quoted = (length) => {
  const bytes = data.pattern.slice(0, length);
  return (length > 24 ? [...bytes.slice(0, 10), "…", ...bytes.slice(-10)] : bytes).join("");
};

// Building is a search for the pattern in its own prefix.
function drawBuilding(section) {
  const now = data.building[step - 1] ?? { at: -1, with: -1, words: "Press Next to find the longest border of each prefix of the pattern." };
  const isEqual = data.pattern[now.at] === data.pattern[now.with];
  const a = now.with < 0 ? { start: now.at + 1 } : { start: now.at - now.with, known: now.with, matched: now.with + isEqual };
  drawStrip(section, "prefix", data.pattern.slice(0, now.at + 1), a, now.with);
  let words = now.words;
  if (now.entry && now.row !== "nextval") {
    words += now.border ? ` The longest border of ${quoted(now.at + 1)} is ${quoted(now.border)}.` : "";
  }
  section.querySelector(".status").textContent = now.entry ? `${words} So ${now.entry}.` : words;
}

// Returns how many entries of a row have been built by now.
function filled(row) {
  const done = data.building.slice(0, step).filter((s) => s.written >= 0);
  const prefixes = done.filter((s) => s.row !== "nextval").length;
  if (row === "nextval") return step >= built ? Infinity : 1 + done.length - prefixes;
  return { lps: prefixes, failure: prefixes, next: prefixes + 1 }[row] ?? Infinity;
}

// Returns the row of the table that this step reads or writes, and where.
function touched() {
  if (step <= built) return data.building[step - 1] ?? {};
  const { a, index } = locate(data.kmp, Math.min(searchStep(), recorded(data.kmp)));
  const jumps = index >= 0 && (index === a.matched || index === data.pattern.length - 1);
  return { row: data.table, used: jumps ? a.matched - data.behind : -1 };
}

// Cuts the table into pieces that fit the screen. Of a long one, it shows the piece in use and the one before.
function drawTables() {
  const now = touched();
  const rows = [...byId("tables").querySelector("table").rows].map(({ cells }) => ({ cells, name: cells[0].textContent }));
  const cellWidth = Math.max(31, 10 * String(data.pattern.length).length + 17);
  const columns = Math.max(4, Math.floor((byId("pieces").clientWidth - 70) / cellWidth));
  const inUse = Math.floor(Math.max(0, now.used >= 0 ? now.used : (now.written ?? 0)) / columns);
  const pieces = [];
  for (let from = Math.max(0, inUse - 1) * columns; from <= data.pattern.length && pieces.length < 2; from += columns) {
    const piece = document.createElement("table");
    for (const { cells, name } of rows) {
      const row = piece.insertRow();
      const known = filled(name);
      row.append(cells[0].cloneNode(true));
      for (let i = from; i < Math.min(from + columns, cells.length - 1); i++) {
        const className = name !== now.row ? "" : i === now.used ? "used" : i === now.written ? "written" : "";
        Object.assign(row.insertCell(), { textContent: i < known ? cells[i + 1].textContent : "", className });
      }
    }
    pieces.push(piece);
  }
  byId("pieces").replaceChildren(...pieces);
}

function go(to) {
  step = Math.max(0, Math.min(lastStep, to));
  Object.assign(byId("slider"), { max: lastStep, value: step });
  byId("step").textContent = `step ${step} of ${lastStep}`;
  byId("building").hidden = step > built;
  byId("searches").hidden = step <= built;
  if (step <= built) drawBuilding(byId("building"));
  else for (const name of ["kmp", "naive"]) drawSearch(byId(name), data[name]);
  drawTables();
}

const moves = { first: () => go(0), back: () => go(step - 1), next: () => go(step + 1), last: () => go(lastStep), search: () => go(built + 1) };
const keys = { Home: moves.first, ArrowLeft: moves.back, ArrowRight: moves.next, End: moves.last };
for (const [id, move] of Object.entries(moves)) byId(id)?.addEventListener("click", move);
byId("slider").addEventListener("input", (event) => go(Number(event.target.value)));
addEventListener("resize", () => go(step));
addEventListener("keydown", (event) => {
  if (keys[event.key] && !event.altKey && !event.metaKey) {
    event.preventDefault();
    keys[event.key]();
  }
});
go(0);
