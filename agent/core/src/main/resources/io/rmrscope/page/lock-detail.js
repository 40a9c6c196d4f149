// Everything about one lock: findings first, then the figures that they rest on.
"use strict";
const lockDetail = (() => {
  const { el } = kit;
  const MAX_NODES = 8;
  const openStalls = new Map();

  const none = (text) => el("p.none", text);
  const card = (id, title, hint, ...content) =>
    Object.assign(el("section.card", el("h3", title), el("p.hint", hint), ...content), { id });

  /** Advice puts commands between backticks. */
  const withCode = (text) => text.split("`").map((part, i) => (i % 2 ? el("code", part) : part));

  function finding({ problem, headline, evidence, advice }) {
    return el(
      problem ? "div.finding.problem" : "div.finding",
      el("h3", headline),
      el("p", evidence),
      el("p.advice", withCode(advice)),
    );
  }

  function facts({ key, kind, counts, waited }) {
    const monitor = kind === "monitor";
    const others = ["reentries", "failed", "bypassed", "unresolved"].filter((name) => counts[name]);
    return [
      key.type,
      key.algorithm,
      key.access,
      `${kit.count(counts.acquisitions)} ${monitor ? "contended entries" : "acquisitions"}`,
      !monitor && `${kit.count(counts.traced)} traced`,
      ...others.map((name) => `${kit.count(counts[name])} ${name}`),
      `${waited.estimated ? "an estimated " : ""}${kit.duration(waited.waitedNanos)} waited`,
      waited.waiting?.threads > 0 &&
        `${kit.count(waited.waiting.threads)} waiting now, the longest for ${kit.duration(waited.waiting.longestNanos)}`,
    ].filter(Boolean).join(" · ");
  }

  function times(lock) {
    const curves = [lock.waitNanos, lock.holdNanos].filter(Boolean);
    return [
      lockCharts.times(lock),
      curves.some(({ points }) => points.some((point) => !point.known)) &&
        el("p.hint", "Too few acquisitions were traced to know the hollow points."),
    ];
  }

  function variables(lock, models) {
    const remote = (v) => models.map(({ id }) => v.remote[id]);
    const cost = (v) => remote(v).reduce((sum, n) => sum + (n ?? 0), 0);
    const each = (total) => (total == null ? "n/a" : kit.mean(total / Math.max(1, lock.counts.traced)));
    const most = Math.max(1, ...lock.variables.flatMap((v) => Object.values(v.remote)));
    const meter = (total = 0, n) => {
      const bar = el(`div.meter.${kit.series(n)}`);
      bar.style.width = `${(100 * total) / most}%`;
      return bar;
    };
    const rows = [...lock.variables]
      .sort((x, y) => cost(y) - cost(x))
      .map((v) => [
        el("div", kit.name(v.name), v.ownerInferred && "\u00a0†", remote(v).map(meter)),
        ...[...remote(v), v.reads, v.writes].map(each),
      ]);
    return [
      kit.table(["Variable", ...models.map(({ id }, n) => el(`span.key.${kit.series(n)}`, id)), "Reads", "Writes"], rows),
      lock.variables.some((v) => v.ownerInferred) &&
        el("p.hint", "† Its dsm owner was inferred: the first thread seen to touch it."),
    ];
  }

  function traffic({ local, remote, traffic: pairs }, nodes) {
    if (!(local + remote)) return none("No hand-over between threads was traced.");
    const volume = new Map();
    for (const { from, to, count } of pairs) {
      for (const node of [from, to]) volume.set(node, (volume.get(node) ?? 0) + count);
    }
    const shown = [...volume.keys()]
      .sort((x, y) => volume.get(y) - volume.get(x))
      .slice(0, MAX_NODES)
      .sort((x, y) => x.localeCompare(y, "en", { numeric: true }));
    const most = Math.max(1, ...pairs.map((pair) => pair.count));
    const cell = (from, to) => {
      const count = pairs.find((pair) => pair.from === from && pair.to === to)?.count ?? 0;
      const box = el(from === to ? "div.heat.local" : "div.heat", count ? kit.count(count) : "·");
      box.style.setProperty("--heat", `${Math.round((55 * count) / most)}%`);
      return box;
    };
    // Thread names are too long for column headings, so the rows number them.
    const numbered = shown.some((node) => node.length > 8);
    return [
      el("p", nodes.kind === "thread"
        ? `${kit.count(local + remote)} hand-overs. Each thread is its own node here, so all cross nodes.`
        : `${kit.percent(remote / (local + remote))} of ${kit.count(local + remote)} hand-overs crossed nodes.`),
      shown.length > 0 && kit.table(
        ["From ↓ to →", ...shown.map((node, i) => (numbered ? `#${i + 1}` : node))],
        shown.map((from, i) => [
          Object.assign(el("div.name.node", numbered && `#${i + 1} `, from), { title: from }),
          ...shown.map((to) => cell(from, to)),
        ]),
      ),
      volume.size > shown.length && el("p.hint", `The ${shown.length} busiest of ${volume.size} nodes.`),
    ];
  }

  function stall({ nanos, atMillis, thread, stack }, index) {
    const id = `${atMillis} ${nanos}`;
    const frames = stack.map((frame) => el(/^(java|jdk|sun)\./.test(frame) ? "span.muted" : "span", frame, "\n"));
    const summary = el("summary", el("b", kit.nanos(nanos)), " on ", el("span.name", thread),
      el("span.muted", ` at ${new Date(atMillis).toLocaleString()}`));
    const details = el("details", summary, stack.length ? el("pre", frames) : none("No stack was kept."));
    details.open = openStalls.get(id) ?? index === 0;
    summary.addEventListener("click", () => openStalls.set(id, !details.open));
    return details;
  }

  function stalls({ count, maxNanos, worst }) {
    if (!count) return none("No thread waited that long.");
    return [
      el("p", `${kit.count(count)} in all, the longest ${kit.nanos(maxNanos)}.`),
      ...worst.map(stall),
    ];
  }

  return (lock, report) => {
    const monitor = lock.kind === "monitor";
    const missing = () => none(monitor ? "Unavailable for a synchronized block." : "Nothing was traced.");
    return [
      kit.name(lock.key.name, "h2"),
      el("p.muted", facts(lock)),
      el("div.findings", lock.findings.map(finding)),
      el(
        "div.grid",
        card("times", "Wait and hold", "How long threads waited for the lock, and how long they kept it.",
          lock.waitNanos ? times(lock) : none("Nothing was traced.")),
        card("rmr", "Remote references", "Reads and writes of the lock's variables that left the thread's node. Fewer is better.",
          Object.keys(lock.rmr).length ? lockCharts.rmr(lock, report.models) : missing()),
        card("variables", "Remote accesses by variable", "Per traced acquisition: remote ones in each model, then all reads and writes.",
          lock.variables.length ? variables(lock, report.models) : missing()),
        card("traffic", "Node-to-node traffic", "Where the lock went when it passed to another thread.",
          monitor ? missing() : traffic(lock.handovers, report.nodes)),
      ),
      card("stalls", "Worst stalls", "Waits of 1 ms or more, with the stack of the thread that waited.", stalls(lock.stalls)),
    ];
  };
})();
