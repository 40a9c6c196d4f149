// The small pieces that several parts of the report page use.
"use strict";
const parts = (() => {
  const { el } = kit;

  const none = (text) => el("p.none", text);
  const card = (id, title, hint, ...content) =>
    el("section.card", { id }, el("h3", title), el("p.hint", hint), content);
  const meter = (share, color) => el(`div.meter.${color}`, { style: `width: ${100 * Math.min(1, share)}%` });
  const counted = (n, noun) => `${kit.count(n)} ${noun}${n === 1 ? "" : "s"}`;

  const checkbox = (id, label, checked, onchange) =>
    el("label", el("input", { id, type: "checkbox", checked, oninput: ({ target }) => onchange(target.checked) }), " ", label);

  const searchBox = (id, label, value, onchange) =>
    el("input", { id, type: "search", placeholder: label, "aria-label": label, value, oninput: ({ target }) => onchange(target.value) });

  /** Advice puts commands between backticks. */
  const advice = (text) => el("p.advice", text.split("`").map((part, i) => (i % 2 ? el("code", part) : part)));

  /** What tells an entry from others of its name. */
  function variant({ key }) {
    const type = key.type.replace(/\b\w+\./g, "");
    const words = [key.algorithm ?? (type !== "ReentrantLock" && type), key.access === "shared" && "shared"];
    return words.filter(Boolean).join(", ");
  }

  /** Leads to a lock's detail, which the filter must then not hide. */
  const lockLink = (lock) =>
    el("button.link", { onclick: () => view.choose(lock, "start", { filter: "" }) }, kit.name(lock.key.name));

  /** A stack, shortened until the reader asks for all of it. */
  function stack({ whole, shortened }, frames) {
    if (!whole.length) return el("p.hint", "No stack was kept.");
    const lines = (numbers) =>
      el("pre", numbers.map((n) => el(frames[n].own ? "span" : "span.muted", frames[n].text, "\n")));
    return el("div.stack",
      lines(shortened),
      whole.join() !== shortened.join() && el("details", el("summary", `All ${whole.length} frames`), lines(whole)));
  }

  return { none, card, meter, counted, checkbox, searchBox, advice, variant, lockLink, stack };
})();
