// What the reader has chosen. It is kept in the address, so that a reload or a link shows the same.
"use strict";
const view = (() => {
  const SHARED = ["lock", "filter", "sort", "columns", "holders", "waiters", "frames"];
  const view = {
    /** The path to the frame that each flame graph is zoomed to. */
    zoom: {},
    allRows: false,
    onchange: () => {},

    idOf: ({ key }) => [key.name, key.type, key.access, key.algorithm].filter(Boolean).join(" "),

    change(choices) {
      Object.assign(view, choices);
      view.onchange();
      const chosen = SHARED.filter((name) => view[name]).map((name) => [name, view[name]]);
      history.replaceState(null, "", `#${new URLSearchParams(chosen)}`);
    },

    /** Shows a lock's detail, and scrolls to its "start" or only as far as the "nearest" edge. */
    choose(lock, block, others) {
      view.change({ lock: view.idOf(lock), zoom: {}, ...others });
      document.querySelector("#detail > h2").scrollIntoView({ block });
    },
  };

  function read() {
    const address = new URLSearchParams(location.hash.slice(1));
    for (const name of SHARED) view[name] = address.get(name) ?? "";
    view.onchange();
  }

  addEventListener("hashchange", read);
  read();
  return view;
})();
