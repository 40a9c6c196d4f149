// Draws the model of ComparisonPage.
"use strict";
(() => {
  const { el, data } = kit;
  const tags = { BETTER: "span.tag", WORSE: "span.tag.problem", NOT_ENOUGH_DATA: "span.muted" };

  /** The x axis counts nines: 1 is the 90th percentile, and 2 the 99th. */
  const percentile = (nines) =>
    nines ? `p${Number((100 - 10 ** (2 - nines)).toFixed(Math.max(0, Math.ceil(nines - 1))))}` : "min";

  function overlay(section, { title, time, a, b }) {
    const log = time || (Math.max(...a, ...b) > 100 && Math.min(...a, ...b) > 0);
    const format = time ? kit.nanos : kit.count;
    // B is dashed, so that A shows through where they are the same.
    const line = (name, values, type) => ({
      name,
      type: "line",
      showSymbol: false,
      step: !time && "end",
      lineStyle: { type, width: 2.5 },
      data: values.map((value, i) => [i * data.step, log ? Math.max(1, value) : value]),
    });
    const chart = kit.chart(`${title} by percentile, A and B`, () => ({
      grid: { left: 8, right: 28, top: 36, bottom: 26, containLabel: true },
      tooltip: { valueFormatter: format },
      xAxis: {
        type: "value",
        name: "percentile",
        interval: 1,
        max: Math.max(1, Math.ceil((Math.max(a.length, b.length) - 1) * data.step)),
        axisLabel: { formatter: percentile },
        axisPointer: { label: { formatter: ({ value }) => percentile(value) } },
      },
      yAxis: { type: log ? "log" : "value", minInterval: 1, axisLabel: { formatter: format } },
      series: [line(`A: ${section.a}`, a, "solid"), line(`B: ${section.b}`, b, "dashed")],
    }));
    return el("div.card", el("h3", title), chart);
  }

  function lock(section, { name, kinds, rows, overlays }) {
    const cells = rows.map(({ verdict, cells }) => [
      ...cells.slice(0, -1),
      el(tags[verdict] ?? "span", cells.at(-1)),
    ]);
    return [
      el("section.card", el("h2.name", name), el("p.hint", kinds), kit.table(data.headings, cells)),
      overlays.length > 0 && el("div.grid", overlays.map((one) => overlay(section, one))),
    ];
  }

  const list = (heading, names) =>
    names.length > 0 &&
    el("section.card", el("h3", heading), names.map((name) => el("p.name", name)));

  const section = (one) => [
    el(
      "section.card",
      el("h2", one.locks.length ? one.tally : "No lock is on both sides."),
      el("p", one.sides),
      one.notes.map((note) => el("p.muted", note)),
    ),
    ...one.locks.flatMap((each) => lock(one, each)),
    list("Only in A", one.onlyA),
    list("Only in B", one.onlyB),
  ];

  kit.fill(document.querySelector("main"), data.sections.flatMap(section));
  document.getElementById("legend").textContent = data.legend.join(" ");
  document.getElementById("models").textContent = data.models.join(" ");
})();
