// What a lock's own code costs in remote memory references.
"use strict";
const lockRmr = (() => {
  const { el } = kit;
  const { card, none } = parts;
  const MAX_NODES = 8;

  function variables(lock, models) {
    const remote = (v) => models.map(({ id }) => v.remote[id]);
    const cost = (v) => remote(v).reduce((sum, n) => sum + (n ?? 0), 0);
    const each = (total) => (total == null ? "n/a" : kit.mean(total / Math.max(1, lock.counts.traced)));
    const most = Math.max(1, ...lock.variables.flatMap((v) => Object.values(v.remote)));
    const meter = (total = 0, n) => parts.meter(total / most, kit.series(n));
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
      const style = `--heat: ${Math.round((55 * count) / most)}%`;
      return el(from === to ? "div.heat.local" : "div.heat", { style }, count ? kit.count(count) : "·");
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
          el("div.name.node", numbered && `#${i + 1} `, from),
          ...shown.map((to) => cell(from, to)),
        ]),
      ),
      volume.size > shown.length && el("p.hint", `The ${shown.length} busiest of ${volume.size} nodes.`),
    ];
  }

  const transfers = ({ nanos, falseSharingNanos, pairs }, line) => [
    el("p", { id: "transfer" },
      `Moving cache lines takes about ${kit.nanos(nanos)} per acquisition, ${kit.nanos(falseSharingNanos)} of it for false sharing.`),
    pairs.map((pair) =>
      el("p.hint", kit.name(pair.variable), " shares a line with ", kit.name(pair.otherVariable), " of ", kit.name(pair.otherLock))),
    line && el("p.hint", `The line model has lines of ${line.bytes} bytes, and nodes=${line.nodes}.`),
  ];

  return (lock, { models, nodes }) => {
    if (lock.kind !== "lock") {
      return el("p.hint", { id: "rmr" }, `Holds and remote memory references are not measured for a ${lock.kind}.`);
    }
    const untraced = () => none("Nothing was traced.");
    return el("div.grid",
      card("rmr", "Remote references", "Reads and writes of the lock's variables that left the thread's node. Fewer is better.",
        Object.keys(lock.rmr).length ? lockCharts.rmr(lock, models) : untraced(),
        lock.transfers && transfers(lock.transfers, nodes.line)),
      card("variables", "Remote accesses by variable", "Per traced acquisition: remote ones in each model, then all reads and writes.",
        lock.variables.length ? variables(lock, models) : untraced()),
      card("traffic", "Node-to-node traffic", "Where the lock went when it passed to another thread.",
        traffic(lock.handovers, nodes)));
  };
})();
