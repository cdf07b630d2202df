const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const isShown = (element) => getComputedStyle(element).display !== "none";

// Returns a function that makes a row of the verdict show the first two who are chosen, or what it showed at first.
function verdictRow(link) {
  const cells = [...link.closest("tr").cells].slice(1, 5);
  const original = cells.map((cell) => cell.textContent);
  const standings = all("[data-place]", document.getElementById(link.hash.slice(1)).nextElementSibling);
  standings.sort((a, b) => a.dataset.place - b.dataset.place);
  return (isChoosing) => {
    const [first, second] = standings.filter((s) => !s.classList.contains("unchosen")).map((s) => s.dataset);
    const tie = second && second.rank > 0 && second.rank === first.rank ? " (tie)" : "";
    const texts = [first?.label, first?.figure, second && second.label + tie, second?.figure];
    cells.forEach((cell, i) => (cell.textContent = isChoosing ? (texts[i] ?? "-") : original[i]));
  };
}

// Returns a function that moves a plot's rows up into the gaps that hidden ones leave, and crops it to fit.
function plotRows(svg) {
  const [, , width, height] = svg.getAttribute("viewBox").split(" ").map(Number);
  const rows = all("[data-height]", svg);
  return () => {
    let gaps = 0;
    for (const row of rows) {
      row.setAttribute("transform", `translate(0, ${gaps})`); // its y points up
      if (!isShown(row)) gaps += Number(row.dataset.height);
    }
    svg.setAttribute("viewBox", `0 0 ${width} ${height - gaps}`);
    svg.setAttribute("height", `${height - gaps}pt`);
  };
}

const chooser = document.getElementById("chooser");
const closeGaps = all("svg").map(plotRows);
if (chooser) {
  const boxes = all("input", chooser);
  const verdictRows = all("td a").map(verdictRow);
  const apply = () => {
    const unchosen = new Set(boxes.filter((box) => !box.checked).map((box) => box.value));
    const chosen = boxes.length - unchosen.size;
    document.body.classList.toggle("choosing", unchosen.size > 0);
    document.body.classList.toggle("crowded", unchosen.size > 0 && chosen > 10);
    document.querySelector("#filter span").textContent =
      `Tables and plots show ${chosen} of ${boxes.length} matchers. Sentences are still about all of them.`;
    for (const element of all("[data-matcher]")) {
      element.classList.toggle("unchosen", unchosen.has(element.dataset.matcher));
    }
    for (const holder of all(":is(.scrolls, .plot):has([data-matcher])")) {
      holder.classList.toggle("deserted", !holder.querySelector("[data-matcher]:not(.unchosen)"));
    }
    for (const rewrite of verdictRows) rewrite(unchosen.size > 0);
    for (const close of closeGaps) close();
    for (const heading of all("th[aria-sort]")) sortBy(heading);
  };
  for (const button of all("#chooser button, #filter button")) {
    button.addEventListener("click", () => {
      for (const box of boxes) box.checked = button.value === "all";
      apply();
    });
  }
  chooser.addEventListener("change", apply);
  chooser.hidden = false;
  apply();
  // After Back, a browser puts the boxes back as they were, with no event of theirs and only as it shows the page.
  addEventListener("pageshow", () => setTimeout(apply));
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

function sortBy(heading) {
  const direction = heading.ariaSort === "ascending" ? 1 : -1;
  const body = heading.closest("table").tBodies[0];
  const groups = [];
  for (const row of body.rows) {
    if (row.matches(".continues")) groups.at(-1).push(row);
    else groups.push([row]);
  }
  groups.sort(([a], [b]) => compare(a.cells[heading.cellIndex], b.cells[heading.cellIndex], direction));
  body.append(...groups.flat());
}

for (const heading of all("th")) {
  const button = document.createElement("button");
  button.append(...heading.childNodes);
  heading.append(button);
  heading.addEventListener("click", () => {
    const order = heading.ariaSort === "ascending" ? "descending" : "ascending";
    for (const other of heading.parentElement.cells) other.ariaSort = null;
    heading.ariaSort = order;
    sortBy(heading);
  });
}
