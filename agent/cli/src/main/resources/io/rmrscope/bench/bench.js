// Draws the model of Outcome: the fastest at each point, then charts and times for each critical section.
"use strict";
(() => {
  const { el } = kit;
  const { outcome, fastest } = kit.data;
  const { rows, cores } = outcome;
  const distinct = (key) => [...new Set(rows.map((row) => row[key]))];
  const algorithms = distinct("algorithm");
  const threads = distinct("threads").sort((x, y) => x - y);
  const symbols = ["circle", "rect", "triangle", "diamond", "roundRect", "pin"];
  const starred = (count) => (count > cores ? `${count}*` : `${count}`);
  const rowsOf = (algorithm, steps) =>
    threads.map((count) => rows.find((r) => r.algorithm === algorithm && r.threads === count && r.steps === steps));

  const meanLogTime = (algorithm, among) => {
    const own = among.filter((row) => row.algorithm === algorithm);
    return own.reduce((sum, row) => sum + Math.log(row.nanos), 0) / own.length;
  };
  const bySpeed = (among) =>
    [...new Set(among.map((row) => row.algorithm))].sort((x, y) => meanLogTime(x, among) - meanLogTime(y, among));

  /** The charted algorithms, oldest first, each with a colour of its own. Of many, the first and the fastest. */
  const charted = new Map(
    (algorithms.length > symbols.length ? [...new Set([algorithms[0], ...bySpeed(rows)])] : algorithms)
      .slice(0, symbols.length)
      .map((algorithm, slot) => [algorithm, slot]),
  );

  function toggle(algorithm) {
    if (!charted.delete(algorithm)) {
      if (charted.size === symbols.length) charted.delete(charted.keys().next().value);
      charted.set(algorithm, symbols.findIndex((_, slot) => ![...charted.values()].includes(slot)));
    }
    mark();
    kit.drawCharts(main);
  }

  const buttons = algorithms.map((name) => el("button.button", { onclick: () => toggle(name) }, name));
  const mark = () =>
    buttons.forEach((button, i) => {
      button.setAttribute("aria-pressed", charted.has(algorithms[i]));
      button.style.setProperty("--series", `var(--${kit.series(charted.get(algorithms[i]) ?? 0)})`);
    });

  /** spread, where given, has the ends of a row's whisker. */
  function chart(title, steps, figure, format, spread) {
    const time = format === kit.nanos;
    // A logarithmic axis has no zero, and one thread alone makes no remote reference in cc.
    const floor = time ? 1 : 0.1;
    const box = kit.chart(`${title} by number of threads`, () => {
      const shown = [...charted].map(([name, slot]) => ({ name, slot, points: rowsOf(name, steps) }));
      const log = time || shown.some(({ points }) => points.some((row) => row && figure(row) > 50));
      const floored = (value) => (log && value <= floor ? `≤ ${format(floor)}` : format(value));
      const plotted = (value) => (log ? Math.max(floor, value) : value);
      const series = ({ name, slot, points }, place) => {
        const color = kit.color(kit.series(slot));
        // Side by side, so that one algorithm's whisker does not hide another's.
        const at = (x) => x + 0.06 * (place - (shown.length - 1) / 2);
        const hollow = { color: kit.color("card"), borderColor: color, borderWidth: 2 };
        const line = {
          name,
          type: "line",
          color,
          symbol: symbols[slot],
          symbolSize: 9,
          data: points.map((row, x) => ({
            value: [at(x), row ? plotted(figure(row)) : null],
            itemStyle: threads[x] > cores ? hollow : {},
          })),
        };
        const ends = (row, x) => (row ? [...spread(row).map((end) => [at(x), plotted(end)]), [at(x), null]] : []);
        const whiskers = spread && {
          name: `${name} forks`,
          type: "line",
          color,
          silent: true,
          symbol: "rect",
          symbolSize: [7, 1.5],
          lineStyle: { width: 1.5 },
          data: points.flatMap(ends),
        };
        return whiskers ? [line, whiskers] : [line];
      };
      const tooltip = ([{ axisValue }]) => {
        const x = Math.round(axisValue);
        const lines = shown
          .filter(({ points }) => points[x])
          .map(({ name, points }) => [name, points[x]])
          .sort(([, one], [, other]) => figure(one) - figure(other))
          .map(([name, row]) => `${name}: ${format(figure(row))}${spread ? ` (${range(row)})` : ""}`);
        return [`threads: ${starred(threads[x])}`, ...lines].join("\n");
      };
      return {
        legend: { show: false },
        grid: { left: 8, right: 16, top: 16, bottom: 26, containLabel: true },
        tooltip: { formatter: tooltip },
        xAxis: { type: "value", name: "threads", min: -0.5, max: threads.length - 0.5, interval: 0.5, splitLine: { show: false },
          axisLabel: { formatter: (x) => (Number.isInteger(x) ? starred(threads[x]) : "") } },
        yAxis: { type: log ? "log" : "value", axisLine: { show: false }, axisLabel: { formatter: floored } },
        series: shown.flatMap(series),
      };
    });
    return el("div.card", el("h3", title), box);
  }

  const range = (row) => `${kit.nanos(row.nanosMin)} to ${kit.nanos(row.nanosMax)}`;

  function times(steps) {
    const cell = (row) => {
      if (!row) return "";
      const best = fastest.find((point) => point.steps === steps && point.threads === row.threads);
      return [
        el(best.algorithms.includes(row.algorithm) ? "span.best" : "span", kit.nanos(row.nanos)),
        row.forks > 1 && el("span.range", range(row)),
      ];
    };
    const order = bySpeed(rows.filter((row) => row.steps === steps));
    return el(
      "details.card.times",
      el("summary", "Every algorithm's median time, and the range of its forks"),
      kit.table(["Threads", ...threads.map(starred)], order.map((name) => [name, ...rowsOf(name, steps).map(cell)])),
    );
  }

  const section = (steps) => [
    el("h2", `Critical section: an increment${steps ? ` and ${steps} steps` : ""}`),
    el(
      "div.grid",
      chart("Time per critical section, untraced", steps, (r) => r.nanos, kit.nanos, (r) => [r.nanosMin, r.nanosMax]),
      rows[0].rmrs.map(({ model }, i) =>
        chart(`Mean RMRs per passage, ${model}`, steps, (r) => r.rmrs[i].mean, kit.mean)),
    ),
    times(steps),
  ];

  const main = document.querySelector("main");
  mark();
  kit.fill(
    main,
    algorithms.length > 1 &&
      el(
        "section.card.fastest",
        kit.table(["Steps", "Threads", "Fastest"], fastest.map((point) => [`${point.steps}`, starred(point.threads), point.text])),
      ),
    el("section.card", el("h3", `In the charts, up to ${symbols.length} at a time`), el("div.picker", buttons)),
    distinct("steps").map(section),
  );
  document.getElementById("machine").textContent = outcome.machine;
  document.getElementById("method").textContent =
    "A whisker runs from the fastest fork to the slowest. A tie means that forks overlap, or that medians are within 5%. " +
    `* and hollow points: threads outnumber the ${cores} cores, so these show the scheduler ` +
    `as much as the lock. ${outcome.method}`;
})();
