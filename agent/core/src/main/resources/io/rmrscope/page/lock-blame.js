// Who a lock's time waited is down to: its holders, its waiters and its instances.
"use strict";
const lockBlame = (() => {
  const { el } = kit;
  const { card, none } = parts;

  function culprit({ kind, text, nanos, share, percent, thread, via }) {
    const where = el("div",
      el(kind === "code" ? "span.name" : "span.no-code", text),
      thread != null && el("span.muted", ` on ${thread}`),
      via.length > 0 && el("span.muted", `, at the end of a chain of waits for ${via.join(", then ")}`),
      parts.meter(share, kind === "code" ? "b" : "grey"));
    return [where, kit.duration(nanos), percent];
  }

  function instances({ blame: { instances, instanceCount }, waited: { waitedNanos } }) {
    const count = Math.max(instanceCount, instances.length);
    if (count < 2 || !instances.length) return null;
    const row = ({ label, waitedNanos: nanos }) => {
      const share = nanos / Math.max(1, nanos, waitedNanos);
      return [el("div", kit.name(label), parts.meter(share, "c")), kit.duration(nanos), kit.percent(share)];
    };
    return card("instances", "Which instance", `Those that were waited for most, of ${kit.count(count)} with this name.`,
      kit.table(["Instance", "Waited", "Share"], instances.map(row)));
  }

  return (lock, { frames }) => {
    const { blame, waited } = lock;
    if (!waited.waitedNanos) return null;
    if (!blame) return card("holders", "Who held it", "Unknown: this report has no holders.");
    const graph = (role) => (blame[role].length ? flameGraph(role, blame[role], frames) : none("No stack was taken."));
    return [
      card("holders", "Who held it", "Where the holder was while others waited. Look here first for the code to change.",
        blame.culprits.length > 0 && kit.table(["Holder", "Waited", "Share"], blame.culprits.map(culprit)),
        graph("holders")),
      instances(lock),
      card("waiters", "Who waited", "Where threads were kept out, by time waited.", graph("waiters")),
    ];
  };
})();
