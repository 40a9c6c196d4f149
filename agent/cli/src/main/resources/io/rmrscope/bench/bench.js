// Draws the model of BenchFiles: a row of charts for each length of the critical section.
"use strict";
(() => {
  const { el, data } = kit;
  const distinct = (key) => [...new Set(data.rows.map((row) => row[key]))];
  const algorithms = distinct("algorithm");
  const threads = distinct("threads").sort((x, y) => x - y);
  const symbols = ["circle", "rect", "triangle", "diamond", "roundRect"];
  const color = (i) => kit.color(kit.series(i));

  function chart(title, steps, figure, format) {
    const time = format === kit.nanos;
    const values = (algorithm) =>
      threads.map((count) =>
        data.rows.find((r) => r.algorithm === algorithm && r.threads === count && r.steps === steps),
      ).map((row) => (row ? figure(row) : null));
    const all = algorithms.flatMap(values).filter((value) => value !== null);
    // A logarithmic axis has no zero, and one thread alone makes no remote reference in cc.
    const floor = time ? 1 : 0.1;
    const log = time || Math.max(...all) > 50;
    const line = (algorithm, i) => ({
      name: algorithm,
      type: "line",
      color: color(i),
      symbol: symbols[i % symbols.length],
      symbolSize: 9,
      data: values(algorithm).map((value, x) => ({
        value: log && value !== null ? Math.max(floor, value) : value,
        itemStyle: threads[x] > data.cores
          ? { color: kit.color("card"), borderColor: color(i), borderWidth: 2 }
          : {},
      })),
    });
    const floored = (value) => (log && value <= floor ? `≤ ${format(floor)}` : format(value));
    const box = kit.chart(`${title} by number of threads`, () => ({
      legend: { itemWidth: 16, itemGap: 8 },
      grid: { left: 8, right: 16, top: 30 + 18 * Math.ceil(algorithms.length / 4), bottom: 26, containLabel: true },
      tooltip: { valueFormatter: (value) => (value == null ? "n/a" : floored(value)) },
      xAxis: {
        type: "category",
        name: "threads",
        data: threads.map((count) => (count > data.cores ? `${count}*` : `${count}`)),
      },
      yAxis: { type: log ? "log" : "value", axisLabel: { formatter: floored } },
      series: algorithms.map(line),
    }));
    return el("div.card", el("h3", title), box);
  }

  const row = (steps) => [
    el("h2", `Critical section: an increment${steps ? ` and ${steps} steps` : ""}`),
    el(
      "div.grid",
      chart("Time per critical section, untraced", steps, (r) => r.nanos, kit.nanos),
      (data.rows[0]?.rmrs ?? []).map(({ model }, i) =>
        chart(`Mean RMRs per passage, ${model}`, steps, (r) => r.rmrs[i].mean, kit.mean)),
    ),
  ];

  kit.fill(document.querySelector("main"), distinct("steps").flatMap(row));
  document.getElementById("machine").textContent = data.machine;
  document.getElementById("method").textContent =
    `* and hollow points: threads outnumber the ${data.cores} cores, so these show the scheduler ` +
    `as much as the lock. ${data.method}`;
})();
