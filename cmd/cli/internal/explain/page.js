const byId = (id) => document.getElementById(id);
const comparisonsOf = (a) => a.matched - a.known + (a.failed ? 1 : 0);
const recorded = (trace) => trace.alignments.reduce((sum, a) => sum + comparisonsOf(a), 0);
const lastStep = Math.max(recorded(data.naive), recorded(data.kmp));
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
  if (step < recorded(trace)) return words;
  if (trace.total === trace.alignments.length) return `${words} Finished. Matches: ${trace.matches}.`;
  return `${words} The page holds only the first ${trace.alignments.length} alignments.`;
}

function mark(a, index, j) {
  if (j < 0 || j > index) return "";
  return (j < a.known ? "known" : j === a.matched ? "different" : "equal") + (j === index ? " current" : "");
}

function draw(section, trace) {
  const done = Math.min(step, recorded(trace));
  const { a, index } = locate(trace, done);
  const table = section.querySelector("table");
  const columns = Math.max(8, Math.floor(table.parentElement.clientWidth / 27));
  const from = Math.max(0, Math.min(a.start + index + 4 - columns, data.text.length - columns));
  table.replaceChildren();
  const [offsets, text, pattern] = [table.insertRow(), table.insertRow(), table.insertRow()];
  offsets.className = "offsets";
  for (let i = from; i < Math.min(from + columns, data.text.length); i++) {
    offsets.insertCell().textContent = i;
    for (const [row, glyph] of [[text, data.text[i]], [pattern, data.pattern[i - a.start]]]) {
      const cell = row.insertCell();
      if (glyph !== undefined) Object.assign(cell, { textContent: glyph, className: `byte ${mark(a, index, i - a.start)}` });
    }
  }
  section.querySelector(".count").textContent = `${done} of ${trace.comparisons} comparisons`;
  Object.assign(section.querySelector("progress"), { max: Math.max(1, trace.comparisons), value: done });
  section.querySelector(".status").textContent = describe(trace, a, index);
}

// Cuts the table into pieces that fit the screen, and marks the entry that KMP has just read.
function drawTables() {
  const { a, index } = locate(data.kmp, Math.min(step, recorded(data.kmp)));
  const jumps = index >= 0 && (index === a.matched || index === data.pattern.length - 1);
  const used = jumps ? a.matched - data.behind : -1;
  const rows = [...byId("tables").querySelector("table").rows];
  const cellWidth = Math.max(31, 10 * String(data.pattern.length).length + 17);
  const columns = Math.max(4, Math.floor((byId("pieces").clientWidth - 90) / cellWidth));
  const pieces = [];
  for (let from = 0; from <= data.pattern.length; from += columns) {
    const piece = document.createElement("table");
    for (const { cells } of rows) {
      const row = piece.insertRow();
      row.append(cells[0].cloneNode(true));
      for (let i = from; i < Math.min(from + columns, cells.length - 1); i++) {
        const isUsed = i === used && cells[0].textContent === data.table;
        Object.assign(row.insertCell(), { textContent: cells[i + 1].textContent, className: isUsed ? "used" : "" });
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
  draw(byId("naive"), data.naive);
  draw(byId("kmp"), data.kmp);
  drawTables();
}

const moves = { first: () => go(0), back: () => go(step - 1), next: () => go(step + 1), last: () => go(lastStep) };
const keys = { Home: moves.first, ArrowLeft: moves.back, ArrowRight: moves.next, End: moves.last };
for (const [id, move] of Object.entries(moves)) byId(id).addEventListener("click", move);
byId("slider").addEventListener("input", (event) => go(Number(event.target.value)));
addEventListener("resize", () => go(step));
addEventListener("keydown", (event) => {
  if (keys[event.key] && !event.altKey && !event.metaKey) {
    event.preventDefault();
    keys[event.key]();
  }
});
go(0);
