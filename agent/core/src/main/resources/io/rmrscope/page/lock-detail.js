// Everything about one lock: findings first, then who is to blame, then the figures beneath.
"use strict";
const lockDetail = (() => {
  const { el } = kit;
  const { card, none } = parts;

  const finding = ({ problem, headline, evidence, advice }) =>
    el(problem ? "div.finding.problem" : "div.finding", el("h3", headline), el("p", evidence), parts.advice(advice));

  function facts({ key, kind, counts, waited }) {
    const others = ["reentries", "failed", "bypassed", "unresolved"].filter((name) => counts[name]);
    return [
      `${waited.estimated ? "an estimated " : ""}${kit.duration(waited.waitedNanos)} waited`,
      waited.waiting?.threads > 0 &&
        `${kit.count(waited.waiting.threads)} waiting now, the longest for ${kit.duration(waited.waiting.longestNanos)}`,
      kind !== "lock" && kind,
      key.type,
      key.algorithm,
      kind === "lock" && key.access,
      counts.acquisitions > 0 && parts.counted(counts.acquisitions, kind === "monitor" || counts.contendedOnly ? "contended acquisition" : "acquisition"),
      kind === "lock" && `${kit.count(counts.traced)} traced`,
      ...others.map((name) => `${kit.count(counts[name])} ${name}`),
    ].filter(Boolean).join(" · ");
  }

  function times(lock) {
    const curves = [lock.waitNanos, lock.holdNanos].filter(Boolean);
    const content = !lock.waitNanos ? none("No finished wait was timed.") : [
      lockCharts.times(lock),
      curves.some(({ points }) => points.some((point) => !point.known)) &&
        el("p.hint", "Too few acquisitions were traced to know the hollow points."),
    ];
    return lock.holdNanos
      ? card("times", "Wait and hold", "How long threads waited for the lock, and how long they kept it.", content)
      : card("times", "Waits", "How long one wait took.", content);
  }

  function stalls({ stalls: { count, maxNanos, worst }, waited }, frames) {
    const noStall = waited.waiting?.threads ? "None has ended." : "None was seen.";
    const stall = ({ nanos, atMillis, thread, stack }, index) =>
      el("details", { "data-key": `${atMillis} ${nanos}`, open: index === 0 },
        el("summary", el("b", kit.nanos(nanos)), " on ", el("span.name", thread),
          el("span.muted", ` at ${new Date(atMillis).toLocaleString()}`)),
        parts.stack(stack, frames));
    return card("stalls", "Worst stalls", "Waits of 1 ms or more, with the stack of the thread that waited.",
      count ? [el("p", `${kit.count(count)} in all, the longest ${kit.nanos(maxNanos)}.`), worst.map(stall)] : none(noStall));
  }

  return (lock, report) =>
    el("section", { id: "detail", "data-key": view.idOf(lock) },
      kit.name(lock.key.name, "h2"),
      el("div.muted",
        el("p", facts(lock)),
        lock.aliases.length > 0 &&
          el("p", { id: "aliases" }, "Also known as ", lock.aliases.map((alias, i) => [i > 0 && ", ", kit.name(alias)]))),
      el("div.findings", lock.findings.map(finding)),
      lockBlame(lock, report),
      el("div.grid", timeline.ofOne(lock, report), times(lock)),
      stalls(lock, report.frames),
      lockRmr(lock, report));
})();
