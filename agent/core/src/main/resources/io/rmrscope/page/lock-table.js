// The sortable, filterable table of locks.
"use strict";
const lockTable = (() => {
  const { el } = kit;
  const FIRST_ROWS = 100;

  const labels = (lock) => lock.findings.map((finding) => finding.label).join(", ");
  const culpritOf = (lock) => lock.blame?.culprits[0];
  const traffic = (lock) => lock.transfers && lock.transfers.nanos * lock.counts.acquisitions;
  const losesMoreToTraffic = (lock) => lock.problem && traffic(lock) > lock.waited.waitedNanos;
  const marked = (figure, title) => el("span", { title }, figure);

  const text = (id, title, hint, value, cell) => ({ id, title, hint, value, cell });
  const figure = (id, title, hint, value, format) => ({
    ...text(id, title, hint, value, (l) => (value(l) == null ? el("span.muted", "n/a") : format(value(l), l))),
    numeric: true,
  });
  const p99 = (id, title, hint, curve) =>
    figure(id, title, hint, (l) => l[curve]?.p99.value, (nanos, l) =>
      l[curve].p99.known ? kit.nanos(nanos) : marked(`${kit.nanos(nanos)}?`, "Too few acquisitions were traced to know this"));

  const nameCell = (lock) => [
    el("button", kit.name(lock.prefix, "span.package"), kit.name(lock.key.name.slice(lock.prefix.length))),
    " ",
    el("span.kind", parts.variant(lock)),
  ];

  function culpritCell(lock) {
    const culprit = culpritOf(lock);
    if (!culprit) return lock.waited.waitedNanos > 0 && el("span.muted", "unknown");
    return [el("b", culprit.percent), " ", el(culprit.kind === "code" ? "span.name" : "span.no-code", culprit.text)];
  }

  /** Those that say where to look, then those that a specialist asks for. */
  const columnsOf = (report) => [
    text("lock", "Lock", "The class and field that hold the lock", (l) => l.key.name, nameCell),
    figure("waited", "Waited", "Time for which threads were kept out by another thread", (l) => l.waited.waitedNanos,
      (nanos, l) => (l.waited.estimated ? marked(`~${kit.duration(nanos)}`, "An estimate") : kit.duration(nanos))),
    ...(view.columns !== "all" && !report.locks.some(losesMoreToTraffic) ? [] : [
      figure("transfer", "Traffic", "Estimated time spent moving cache lines", traffic, (nanos) => kit.duration(nanos)),
    ]),
    text("culprit", "Culprit", "Where the holder was for the largest share of that time", (l) => culpritOf(l)?.text, culpritCell),
    text("finding", "Finding", "What the figures suggest", labels, (l) =>
      l.findings.map((f) => el(f.problem ? "span.tag.problem" : "span.tag", f.label))),
    figure("now", "Now", "Threads that were still waiting when the report was made", (l) => l.waited.waiting?.threads, kit.count),
    figure("when", "When", "Waiting from the start of the run to its end. Sorts by the latest",
      (l) => l.timeline?.findLastIndex(Boolean) ?? -1, (_, l) => l.timeline && timeline.sparkline(l, report)),
    ...(view.columns !== "all" ? [] : [
      figure("acquired", "Acquired", "How often the lock was taken", (l) => l.counts.acquisitions, (n, l) =>
        l.kind === "monitor" || l.counts.contendedOnly ? marked(`≥${kit.count(n)}`, "Only contended acquisitions are seen") : kit.count(n)),
      p99("wait", "Wait p99", "99 in 100 waits were no longer", "waitNanos"),
      p99("hold", "Hold p99", "99 in 100 holds were no longer", "holdNanos"),
      figure("stalls", "Stalls", "Waits of 1 ms or more", (l) => l.stalls.count, kit.count),
      ...report.models.map(({ id, description }) =>
        figure(id, `RMR ${id}`, `Mean remote references per acquisition, where ${description}`, (l) => l.rmr[id]?.mean, kit.mean)),
    ]),
  ];

  /** 1 or -1 for the column that the table is sorted by, and 0 for the others. */
  const direction = ({ id }) => (view.sort === id) - (view.sort === `-${id}`);

  /** What is unavailable sorts last in both directions. */
  const by = (column) => (one, other) => {
    const [x, y] = [one, other].map(column.value);
    if (x == null || y == null) return (x == null) - (y == null);
    return direction(column) * (column.numeric ? x - y : x.localeCompare(y));
  };

  function matches(lock, filter) {
    const haystack = [view.idOf(lock), lock.kind, ...lock.aliases, labels(lock), culpritOf(lock)?.text].join(" ").toLowerCase();
    return filter.toLowerCase().split(/\s+/).every((word) => haystack.includes(word));
  }

  /** The locks that pass a filter, in the table's order. */
  function listed(report, filter) {
    const locks = report.locks.filter((lock) => matches(lock, filter));
    const column = columnsOf(report).find(direction);
    return column ? locks.sort(by(column)) : locks;
  }

  const cell = (tag, { id, numeric }, ...content) => el(numeric ? `${tag}.num` : tag, { "data-key": id }, content);

  function heading(column) {
    const sign = direction(column);
    const descend = sign ? sign > 0 : column.numeric;
    return cell("th", column, el("button", column.title), {
      title: column.hint,
      "aria-sort": sign !== 0 && (sign > 0 ? "ascending" : "descending"),
      onclick: () => view.change({ sort: (descend ? "-" : "") + column.id }),
    });
  }

  /** The detail follows the filter. */
  function setFilter(filter, report) {
    const stays = report.locks.some((lock) => view.idOf(lock) === view.lock && matches(lock, filter));
    view.change(stays ? { filter } : { filter, lock: "", zoom: {} });
  }

  function card(locks, chosen, report) {
    const columns = columnsOf(report);
    const rows = locks.filter((lock, i) => view.allRows || i < FIRST_ROWS || lock === chosen);
    const row = (lock) =>
      el("tr", { "data-key": view.idOf(lock), "aria-current": lock === chosen, onclick: () => view.choose(lock, "nearest") },
        columns.map((column) => cell("td", column, column.cell(lock))));
    const total = report.locks.length;
    return el("section.card", { id: "locks" },
      el("div.bar",
        el("h2", "Locks ", el("span.muted", { id: "shown" }, rows.length === total ? total : `${rows.length} of ${total}`)),
        el("div.tools",
          rows.length < locks.length &&
            el("button.button", { id: "all-rows", onclick: () => view.change({ allRows: true }) }, `Show all ${locks.length}`),
          parts.checkbox("columns", "More columns", view.columns === "all", (on) => view.change({ columns: on ? "all" : "" })),
          parts.searchBox("filter", "Filter by name, culprit or finding", view.filter, (filter) => setFilter(filter, report)))),
      el("div.scroll", el("table", el("thead", el("tr", columns.map(heading))), el("tbody", rows.map(row)))),
      !rows.length && parts.none("No lock matches."));
  }

  return { listed, card };
})();
