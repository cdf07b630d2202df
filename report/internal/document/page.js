const chooser = document.getElementById("chooser");
if (chooser) {
  const boxes = [...chooser.querySelectorAll("input")];
  const apply = () => {
    const unchosen = new Set(boxes.filter((box) => !box.checked).map((box) => box.value));
    for (const element of document.querySelectorAll("[data-contestant]")) {
      element.classList.toggle("unchosen", unchosen.has(element.dataset.contestant));
    }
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

for (const heading of document.querySelectorAll("th")) {
  const button = document.createElement("button");
  button.append(...heading.childNodes);
  heading.append(button);
  heading.addEventListener("click", () => {
    const direction = heading.ariaSort === "ascending" ? -1 : 1;
    for (const other of heading.parentElement.cells) other.ariaSort = null;
    heading.ariaSort = direction > 0 ? "ascending" : "descending";

    const body = heading.closest("table").tBodies[0];
    const column = heading.cellIndex;
    body.append(...[...body.rows].sort((a, b) => compare(a.cells[column], b.cells[column], direction)));
  });
}
