"use strict";
// Makes tables sortable and searchable. Without it they show every row.

const SCREEN_ROWS = 10;
const PRINTED_ROWS = 25;
const EXPANDED_ROWS = 1000; // more would stall the page; a search or a sort reaches the rest
const collator = new Intl.Collator("en", { numeric: true });

function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

// Cells without a value go last, in either direction.
function byColumn(column, numeric, sign) {
  const key = (row) => (numeric ? row.cells[column].dataset.value : row.cells[column].textContent);
  return (first, second) => {
    const a = key(first), b = key(second);
    if (!a || !b) return !a - !b;
    return sign * (numeric ? a - b : collator.compare(a, b));
  };
}

function enhance(box) {
  const table = box.querySelector("table");
  const body = table.tBodies[0];
  const rows = [...body.rows];
  const texts = new Map(rows.map((row) => [row, [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase()]));
  const search = element("input", { type: "search", name: box.id, placeholder: `Search ${box.id}` });
  const status = element("span");
  const more = element("button", { type: "button" });
  let expanded = false;
  let order = rows;

  // Only the rows that can be seen are in the page.
  function show(first = SCREEN_ROWS) {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = order.filter((row) => words.every((word) => texts.get(row).includes(word)));
    const shown = matches.slice(0, expanded ? EXPANDED_ROWS : first);
    shown.forEach(allowBreaks);
    body.replaceChildren(...shown);
    status.textContent = words.length
      ? `Showing ${shown.length} of ${matches.length} that match "${search.value.trim()}"`
      : `Showing ${shown.length} of ${rows.length}`;
    more.hidden = matches.length <= first;
    more.textContent = expanded ? "Show fewer" : matches.length > EXPANDED_ROWS ? "Show more" : "Show all";
  }

  function sortBy(header) {
    const numeric = header.classList.contains("n");
    const now = header.getAttribute("aria-sort");
    const descending = now ? now === "ascending" : numeric;
    for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", descending ? "descending" : "ascending");
    order = [...rows].sort(byColumn(header.cellIndex, numeric, descending ? -1 : 1));
    show();
  }

  for (const header of table.tHead.rows[0].cells) {
    const button = element("button", { type: "button", textContent: header.textContent });
    button.addEventListener("click", () => sortBy(header));
    header.replaceChildren(button);
  }
  search.setAttribute("aria-label", search.placeholder);
  search.addEventListener("input", () => show());
  window.addEventListener("beforeprint", () => show(PRINTED_ROWS));
  window.addEventListener("afterprint", () => show());
  status.setAttribute("role", "status");
  more.addEventListener("click", () => {
    expanded = !expanded;
    show();
  });
  const tools = element("div", { className: "tools" });
  tools.append(search, status, more);
  box.prepend(tools);
  show();
}

// The names of gene sets have no spaces, so let them break after their underscores.
function allowBreaks(body) {
  const walker = document.createTreeWalker(body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const text = walker.currentNode, end = text.data.indexOf("_") + 1;
    if (end > 0 && end < text.length) text.splitText(end).before(element("wbr"));
  }
}

document.querySelectorAll(".table:not([data-interactive]) tbody").forEach(allowBreaks);
document.querySelectorAll("[data-interactive]").forEach(enhance);
