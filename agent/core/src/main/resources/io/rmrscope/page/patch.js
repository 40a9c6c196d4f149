// Brings the document up to date in place. An element that stays keeps what the reader has done to
// it: focus, selection, tooltip, scroll position, whether it is open, and a chart's hidden series.
"use strict";
const patch = (() => {
  const PROPERTIES = ["onclick", "oninput", "option", "value", "checked"];

  /** Siblings with the same identity are paired in order. */
  const identity = (node) => `${node.nodeName} ${node.id} ${node.dataset?.key} ${Boolean(node.option)}`;

  function update(old, fresh) {
    if (old instanceof Text) {
      if (old.data !== fresh.data) old.data = fresh.data;
      return;
    }
    for (const name of PROPERTIES) {
      if (old[name] !== fresh[name]) old[name] = fresh[name];
    }
    // A chart's attributes and children are ECharts'.
    if (old.option) return;
    for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
      const value = fresh.getAttribute(name);
      if (name === "open" || value === old.getAttribute(name)) continue;
      if (value === null) old.removeAttribute(name);
      else old.setAttribute(name, value);
    }
    updateChildren(old, fresh);
  }

  function updateChildren(parent, fresh) {
    const spare = new Map();
    for (const node of parent.childNodes) {
      const id = identity(node);
      if (!spare.has(id)) spare.set(id, []);
      spare.get(id).push(node);
    }
    const wanted = [...fresh.childNodes].map((node) => {
      const old = spare.get(identity(node))?.shift();
      if (old) update(old, node);
      return old ?? node;
    });
    spare.forEach((nodes) => nodes.forEach((node) => node.remove()));
    let next = parent.firstChild;
    for (const node of wanted) {
      if (node === next) next = node.nextSibling;
      else parent.insertBefore(node, next);
    }
  }

  return (parent, ...children) => {
    const focused = document.activeElement;
    updateChildren(parent, kit.el("div", children));
    // An element that is moved among its siblings loses the focus.
    if (focused !== document.activeElement) focused.focus({ preventScroll: true });
    kit.drawCharts(parent);
  };
})();
