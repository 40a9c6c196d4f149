// A flame graph of a lock's "holders" or "waiters", with zoom and search. Callers are above callees.
"use strict";
const flameGraph = (() => {
  const { el } = kit;
  const MIN_WIDTH = 0.002;
  const MIN_TAB_STOP_WIDTH = 0.02;

  /** The name and the meaning of a box that has no code. */
  const noCode = (kind, role) => ({
    all: ["all", "All the time waited"],
    "hand-over": ["hand-over", "Hand-over: the lock was free, and the next thread not yet running"],
    unknown: [`unknown ${role.slice(0, -1)}`, "Unknown: the thread was not known, or had moved on before its stack was taken"],
    overflow: ["other stacks", "Other stacks, for which the agent had no room"],
  })[kind];

  function names({ kind, frames }, role) {
    if (kind !== "code") return noCode(kind, role);
    if (frames.length === 1) return [frames[0].brief, frames[0].text];
    return [`${frames.length} library frames`, `${frames.length} library frames, from ${frames[0].text} to ${frames.at(-1).text}`];
  }

  function style({ kind, frames }) {
    if (kind !== "code") return kind === "all" ? "all" : "no-code";
    return frames.length > 1 ? "folded" : frames[0].own ? "own" : "library";
  }

  const pathTo = (node) => node.ancestors().reverse().slice(1).map(({ data }) => data.key);

  /** As far along the path as this tree goes. */
  function follow(root, path = []) {
    return path.reduce((node, key) => node.children?.find(({ data }) => data.key === key) ?? node, root);
  }

  return (role, shares, frames) => {
    const root = flameTree(shares, frames, view.frames !== "all");
    const focus = follow(root, view.zoom[role]);
    const query = view[role].trim().toLowerCase();
    const matches = ({ text }) => query !== "" && text.toLowerCase().includes(query);
    const amount = (nanos) => `${kit.duration(nanos)}, ${kit.percent(nanos / root.value)}`;
    const describe = ({ data, value }) =>
      `${names(data, role)[1]} · ${amount(value)}${data.thread == null ? "" : ` · seen on ${data.thread}`}`;
    const zoomTo = (node) => () => view.change({ zoom: { ...view.zoom, [role]: pathTo(node) } });
    const scale = (x) => Math.min(1, Math.max(0, (x - focus.x0) / (focus.x1 - focus.x0)));
    const width = ({ x0, x1 }) => scale(x1) - scale(x0);

    function box(node) {
      const marks = [style(node.data), node.depth < focus.depth && "above", node.data.frames.some(matches) && "match"];
      return el(`button.${marks.filter(Boolean).join(".")}`, names(node.data, role)[0], {
        "data-key": `${node.depth} ${node.data.key}`,
        style: `left: ${100 * scale(node.x0)}%; width: ${100 * width(node)}%; --row: ${node.depth}`,
        title: describe(node),
        tabindex: width(node) < MIN_TAB_STOP_WIDTH && -1,
        onclick: zoomTo(node),
      });
    }

    // By share and not by box, so that a stack with two matching frames counts once.
    const found = shares.filter(({ stack }) => stack.some((n) => matches(frames[n])));
    const shown = root.descendants().filter((node) => width(node) >= MIN_WIDTH);
    return [
      el("div.tools",
        parts.searchBox(`${role}-search`, "Search frames", view[role], (text) => view.change({ [role]: text })),
        parts.checkbox(`${role}-frames`, "All frames", view.frames === "all", (on) => view.change({ frames: on ? "all" : "", zoom: {} })),
        focus !== root && el("button.button", { onclick: zoomTo(root) }, "Reset zoom"),
        el("span.found", { role: "status" },
          query && (found.length ? `Found in ${amount(found.reduce((sum, { nanos }) => sum + nanos, 0))}` : "No frame matches"))),
      el("div.flame", { style: `--rows: ${shown.at(-1).depth + 1}` }, shown.map(box)),
      el("p.hint.zoomed", focus === root ? "Click a frame to zoom. The application's frames are orange, and hatching is not code." : describe(focus)),
    ];
  };
})();
