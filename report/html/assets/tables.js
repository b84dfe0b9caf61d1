// Sorts, searches and pages the tables. Only one page of rows is ever in the document, so length costs little.
/* global required, make, button, embeddedJson, searchBox */
/* exported tables */

/**
 * The number in a cell such as "1,200 kbps" or "82.9%"; NaN if there is none.
 * @param {string} cell
 */
function cellValue(cell) {
  if (cell === "inf" || cell === "unlimited") return Infinity;
  return cell === "-inf" ? -Infinity : parseFloat(cell.replaceAll(",", ""));
}

class DataTable {
  /** @param {Element} root */
  constructor(root) {
    this.root = root;
    this.rows = /** @type {string[][]} */ (embeddedJson(root, "script"));
    this.headers = [...root.querySelectorAll("th")];
    this.body = required(root, "tbody", HTMLTableSectionElement);
    this.pageSize = Number(root.getAttribute("data-page"));
    /** The positions of the rows that match the search, in the order shown. */
    this.shown = this.rows.map((_, position) => position);
    this.first = 0;
    this.picked = -1;
    /** @type {((a: number, b: number) => number) | undefined} */
    this.order = undefined;
    /** @type {((position: number) => void) | undefined} */
    this.onPick = undefined;

    this.count = make("output", "");
    this.previous = button("Previous", () => this.showFrom(this.first - this.pageSize));
    this.next = button("Next", () => this.showFrom(this.first + this.pageSize));
    this.previous.hidden = this.next.hidden = this.rows.length <= this.pageSize;
    const search = searchBox("Search", this.rows, (positions) => {
      this.shown = this.order ? positions.sort(this.order) : positions;
      this.showFrom(0);
    });
    if (this.rows.length > 1) root.prepend(make("div", "controls", search, this.count, this.previous, this.next));
    this.headers.forEach((header, column) => header.addEventListener("click", () => this.sortBy(column)));
    this.showFrom(0);
  }

  /** @param {number} column */
  sortBy(column) {
    const header = this.headers[column];
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of this.headers) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    if (header.classList.contains("number")) {
      const values = this.rows.map((row) => cellValue(row[column]));
      // Cells with no number go last in either direction.
      const blank = values.map((value) => Number(isNaN(value)));
      this.order = (a, b) => blank[a] - blank[b] || sign * (values[a] - values[b]) || a - b;
    } else {
      const { compare } = new Intl.Collator(undefined, { numeric: true });
      this.order = (a, b) => sign * compare(this.rows[a][column], this.rows[b][column]) || a - b;
    }
    this.shown.sort(this.order);
    this.showFrom(0);
  }

  /** @param {number} first */
  showFrom(first) {
    this.first = first;
    const page = this.shown.slice(first, first + this.pageSize);
    this.body.replaceChildren(...page.map((position) => this.rowElement(position)));
    const [from, to, all] = [first + 1, first + page.length, this.shown.length].map((n) => n.toLocaleString("en"));
    this.count.value = page.length > 0 ? `${from}\u2013${to} of ${all}` : "Nothing matches";
    this.previous.disabled = first === 0;
    this.next.disabled = first + page.length >= this.shown.length;
  }

  /** @param {number} position */
  rowElement(position) {
    const cells = this.rows[position].map((cell, column) => make("td", this.headers[column].className, cell));
    const row = make("tr", position === this.picked ? "picked" : "", ...cells);
    row.addEventListener("click", () => this.onPick?.(position));
    return row;
  }
}

const tables = [...document.querySelectorAll(".table")].map((root) => new DataTable(root));
