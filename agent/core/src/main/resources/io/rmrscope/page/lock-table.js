// The sortable, filterable table of locks.
"use strict";
function lockTable(models, onSelect) {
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
    cell: (lock) => el("td.num", value(lock) == null ? el("span.muted", "n/a") : format(value(lock), lock)),
    first: -1,
  });
  const marked = (figure, hint) => Object.assign(el("span", figure), { title: hint });
  const waited = (nanos, lock) =>
    lock.waited.estimated ? marked(`~${kit.duration(nanos)}`, "An estimate") : kit.duration(nanos);
  const p99 = (title, hint, curve) =>
    figure(title, hint, (l) => l[curve]?.p99.value, (nanos, l) =>
      l[curve].p99.known ? kit.nanos(nanos) : marked(`${kit.nanos(nanos)}?`, "Too few acquisitions were traced to know this"));
  const columns = [
    text("Lock", "The class and field that hold the lock", (l) => l.key.name, nameCell),
    text("Finding", "What the figures suggest", labels, (l) =>
      el("td.tags", l.findings.map((f) => el(f.problem ? "span.tag.problem" : "span.tag", f.label)))),
    figure("Waited", "Time for which threads were kept out by another thread", (l) => l.waited.waitedNanos, waited),
    figure("Now", "Threads that were still waiting when the report was made", (l) => l.waited.waiting?.threads, kit.count),
    figure("Acquired", "How often the lock was taken", (l) => l.counts.acquisitions, kit.count),
    p99("Wait p99", "99 in 100 waits were no longer", "waitNanos"),
    p99("Hold p99", "99 in 100 holds were no longer", "holdNanos"),
    figure("Stalls", "Waits of 1 ms or more", (l) => l.stalls.count, kit.count),
    ...models.map(({ id, description }) =>
      figure(`RMR ${id}`, `Mean remote references per acquisition, where ${description}`, (l) => l.rmr[id]?.mean, kit.mean)),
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

  head.replaceChildren(el("tr", columns.map(heading)));
  filter.oninput = draw;
  return (all, current) => {
    [locks, selected] = [all, current];
    draw();
  };
}
