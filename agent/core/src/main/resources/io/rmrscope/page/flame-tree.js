// Merges shares of the time waited into a call tree, which D3 lays out.
"use strict";
const flameTree = (() => {
  const MIN_FOLD = 3;

  /** A box has one frame, several where it is folded, or none where its kind is not code. */
  const box = (key, kind, frames, thread) => ({ key, kind, frames, thread, self: 0, children: new Map() });

  function merge(shares, frames) {
    const root = box("", "all", []);
    for (const { nanos, kind, stack, thread } of shares) {
      const path = kind === "code"
        ? stack.map((n) => box(`code ${frames[n].text}`, kind, [frames[n]], thread)).reverse()
        : [box(kind, kind, [])];
      let parent = root;
      for (const child of path) {
        if (!parent.children.has(child.key)) parent.children.set(child.key, child);
        parent = parent.children.get(child.key);
      }
      parent.self += nanos;
    }
    return root;
  }

  /**
   * Makes one box of a run of library frames that has no branch or landmark. The frame that the
   * application called and the run's last one stay: they say what it is for and where it ends.
   */
  function fold(parent, landmarks) {
    const library = ({ frames: [frame] }) => frame && !frame.own && !landmarks.has(frame);
    for (const first of parent.children.values()) {
      const run = [first];
      while (library(run.at(-1)) && !run.at(-1).self && run.at(-1).children.size === 1) {
        const [only] = run.at(-1).children.values();
        if (!library(only)) break;
        run.push(only);
      }
      const inner = run.slice(parent.frames[0]?.own ? 1 : 0, -1);
      if (inner.length >= MIN_FOLD) {
        Object.assign(inner[0], { frames: inner.flatMap((node) => node.frames), children: inner.at(-1).children });
      }
      fold(run.at(-1), landmarks);
    }
  }

  /** Code is in order of name, which keeps a live graph still. What has no code comes after it. */
  const order = ({ data: x }, { data: y }) =>
    (y.kind === "code") - (x.kind === "code") || x.key.localeCompare(y.key, "en", { numeric: true });

  /** The root of a D3 hierarchy, whose nodes span x0 to x1 of a width of 1. */
  return (shares, frames, folded) => {
    const root = merge(shares, frames);
    if (folded) fold(root, new Set(shares.flatMap(({ landmarks }) => landmarks.map((n) => frames[n]))));
    const tree = d3.hierarchy(root, (node) => node.children.values());
    return d3.partition()(tree.sum((node) => node.self).sort(order));
  };
})();
