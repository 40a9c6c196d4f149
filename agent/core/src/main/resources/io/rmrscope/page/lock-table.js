// The sortable, filterable table of locks.
"use strict";
function lockTable(onSelect) {
  const { el } = kit;
  const MAX_ROWS = 500;
  const head = document.querySelector("#locks thead");
  const body = document.querySelector("#locks tbody");
  const filter = document.getElementById("filter");
  const labels = (lock) => lock.findings.map((finding) => finding.label).join(", ");

  const text = (title, hint, value, cell) => ({ title, hint, value, cell, first: 1 });
  const figure = (title, hint, value, format) => ({
    title,
    hint,
    value,
    cell: (lock) => el("td.num", value(lock) == null ? el("span.muted", "n/a") : format(value(lock))),
    first: -1,
  });
  const columns = [
    text("Lock", "The class and field that hold the lock", (l) => l.key.name, nameCell),
    text("Finding", "What the figures suggest", labels, (l) =>
      el("td.tags", l.findings.map((f) => el(f.problem ? "span.tag.problem" : "span.tag", f.label)))),
    figure("Waited", "Time that all threads spent waiting", (l) => l.waitedNanos, kit.nanos),
    figure("Acquired", "How often the lock was taken", (l) => l.counts.acquisitions, kit.count),
    figure("Wait p99", "99 in 100 waits were no longer", (l) => l.waitNanos?.p99, kit.nanos),
    figure("Hold p99", "99 in 100 holds were no longer", (l) => l.holdNanos?.p99, kit.nanos),
    figure("Stalls", "Waits of 1 ms or more", (l) => l.stalls.count, kit.count),
    figure("RMR dsm", "Mean remote references per acquisition, without caches", (l) => l.dsm?.mean, kit.mean),
    figure("RMR cc", "Mean remote references per acquisition, with caches", (l) => l.cc?.mean, kit.mean),
  ];

  let locks = [];
  let selected = null;
  let order = null;

  function nameCell({ key }) {
    const type = key.type.replace(/\b\w+\./g, "");
    const kind = [key.algorithm ?? (type !== "ReentrantLock" && type), key.access === "shared" && "shared"];
    const prefix = key.name.match(/^(?:[a-z]\w*\.)+(?=[A-Z])/)?.[0] ?? "";
    const button = el("button", kit.name(prefix, "span.package"), kit.name(key.name.slice(prefix.length)));
    return el("td", button, " ", el("span.kind", kind.filter(Boolean).join(", ")));
  }

  /** What is unavailable sorts last in both directions. */
  function compare(one, other) {
    const [x, y] = [one, other].map(order.column.value);
    if (x == null || y == null) return (x == null) - (y == null);
    return order.sign * (typeof x === "string" ? x.localeCompare(y) : x - y);
  }

  function matches(lock) {
    const haystack = [...Object.values(lock.key), labels(lock)].join(" ").toLowerCase();
    return filter.value.toLowerCase().split(/\s+/).every((word) => haystack.includes(word));
  }

  function row(lock) {
    const tr = el("tr", columns.map((column) => column.cell(lock)));
    tr.setAttribute("aria-current", lock === selected);
    tr.addEventListener("click", () => onSelect(lock));
    return tr;
  }

  function draw() {
    const matching = locks.filter(matches);
    if (order) matching.sort(compare);
    const rows = matching.slice(0, MAX_ROWS).map(row);
    const focused = [...body.rows].findIndex((tr) => tr.contains(document.activeElement));
    const empty = Object.assign(el("td.none", "No lock matches."), { colSpan: columns.length });
    body.replaceChildren(...(rows.length ? rows : [el("tr", empty)]));
    rows[focused]?.querySelector("button").focus({ preventScroll: true });
    document.getElementById("shown").textContent =
      rows.length === locks.length ? locks.length : `${rows.length} of ${locks.length}`;
  }

  function heading(column) {
    const th = el(column.first < 0 ? "th.num" : "th", el("button", column.title));
    th.title = column.hint;
    th.addEventListener("click", () => {
      order = { column, sign: order?.column === column ? -order.sign : column.first };
      head.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
      th.setAttribute("aria-sort", order.sign > 0 ? "ascending" : "descending");
      draw();
    });
    return th;
  }

  head.append(el("tr", columns.map(heading)));
  filter.addEventListener("input", draw);
  return (all, current) => {
    [locks, selected] = [all, current];
    draw();
  };
}
