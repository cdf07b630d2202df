const all = (selector, root = document) => [...root.querySelectorAll(selector)];

// Returns a function that makes a row of the verdict show the first two who are chosen, or what it showed at first.
function verdictRow(link) {
  const row = link.closest("tr");
  const cells = [...row.cells].slice(1, 5);
  const original = cells.map((cell) => cell.textContent);
  const standings = all("[data-rank]", document.getElementById(link.hash.slice(1)).nextElementSibling);
  return (isChoosing) => {
    const [first, second] = standings.filter((s) => !s.classList.contains("unchosen")).map((s) => s.dataset);
    const tie = second && second.rank > 0 && second.rank === first.rank ? " (tie)" : "";
    const texts = [first?.label, first?.figure, second && second.label + tie, second?.figure];
    cells.forEach((cell, i) => (cell.textContent = isChoosing ? (texts[i] ?? "-") : original[i]));
  };
}

const chooser = document.getElementById("chooser");
if (chooser) {
  const boxes = all("input", chooser);
  const verdictRows = all("td a").map(verdictRow);
  const apply = () => {
    const unchosen = new Set(boxes.filter((box) => !box.checked).map((box) => box.value));
    document.body.classList.toggle("choosing", unchosen.size > 0);
    for (const element of all("[data-contestant]")) {
      element.classList.toggle("unchosen", unchosen.has(element.dataset.contestant));
    }
    for (const holder of all(".scrolls:has([data-contestant])")) {
      const isDeserted = !holder.querySelector("[data-contestant]:not(.unchosen)");
      holder.classList.toggle(holder.querySelector("svg") ? "unchosen" : "deserted", isDeserted);
    }
    for (const rewrite of verdictRows) rewrite(unchosen.size > 0);
  };
  for (const button of chooser.querySelectorAll("button")) {
    button.addEventListener("click", () => {
      for (const box of boxes) box.checked = button.value === "all";
      apply();
    });
  }
  chooser.addEventListener("change", apply);
  chooser.hidden = false;
  apply(); // a browser may have restored the boxes
}

// A cell that is not a number gives NaN.
const numberOf = (cell) => parseFloat(cell.dataset.order ?? cell.textContent.replace(/[≈≥,]/g, ""));
const words = new Intl.Collator("en", { numeric: true });

// Cells with no number go last, whichever way the rest are sorted.
function compare(a, b, direction) {
  const [x, y] = [numberOf(a), numberOf(b)];
  if (isNaN(x) !== isNaN(y)) return isNaN(x) ? 1 : -1;
  return direction * (isNaN(x) ? words.compare(a.textContent, b.textContent) : x - y);
}

const overflow = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    const holder = target.closest(".scrolls");
    requestAnimationFrame(() => holder.classList.toggle("overflows", holder.scrollWidth > holder.clientWidth + 1));
  }
});
for (const element of all(".scrolls:has(table), table")) overflow.observe(element);

for (const heading of all("th")) {
  const button = document.createElement("button");
  button.append(...heading.childNodes);
  heading.append(button);
  heading.addEventListener("click", () => {
    const direction = heading.ariaSort === "ascending" ? -1 : 1;
    for (const other of heading.parentElement.cells) other.ariaSort = null;
    heading.ariaSort = direction > 0 ? "ascending" : "descending";

    const body = heading.closest("table").tBodies[0];
    const column = heading.cellIndex;
    const groups = all("tr:not(.continues)", body).map((row) => {
      const next = row.nextElementSibling;
      return next?.matches(".continues") ? [row, next] : [row];
    });
    groups.sort(([a], [b]) => compare(a.cells[column], b.cells[column], direction));
    body.append(...groups.flat());
  });
}
