// When the waiting happened. Time waited over time passed is the mean number of threads that wait,
// which does not depend on the length of a step.
"use strict";
const timeline = (() => {
  const NAMED_LOCKS = 5;

  const threads = (steps, { stepMillis, endMillis }) =>
    steps.map((nanos, i) => nanos / 1e6 / Math.min(stepMillis, endMillis - i * stepMillis));

  const digits = (n) => String(Number(n.toPrecision(2)));

  function clock({ run, timeline: { stepMillis, endMillis } }, step) {
    const offset = step * stepMillis;
    if (!run.startMillis) return kit.duration(offset * 1e6);
    const style = { timeStyle: stepMillis < 60e3 ? "medium" : "short", dateStyle: endMillis > 86400e3 ? "short" : undefined };
    return new Date(run.startMillis + offset).toLocaleString(undefined, { ...style, hourCycle: "h23" });
  }

  /** Each series has a name, its steps and a colour. */
  function chart(series, report) {
    const times = series[0].steps.map((_, step) => clock(report, step));
    const tooltip = (points) => [
      `${points[0].name}, for ${kit.duration(report.timeline.stepMillis * 1e6)}`,
      ...points.filter(({ value }) => value > 0).map(({ marker, seriesIndex, seriesName, dataIndex }) =>
        `${marker}${kit.duration(series[seriesIndex].steps[dataIndex])} waited for ${seriesName}`),
    ].join("\n");
    return kit.chart("Threads waiting, over time", () => ({
      grid: { left: 8, right: 16, top: series.length > 1 ? 36 : 12, bottom: 4, containLabel: true },
      legend: { show: series.length > 1, type: "scroll", itemWidth: 14, pageTextStyle: { color: kit.color("muted") } },
      tooltip: { formatter: tooltip },
      xAxis: { type: "category", data: times },
      yAxis: { type: "value", splitNumber: 3, axisLabel: { formatter: digits } },
      series: series.map(({ name, steps, color }) => ({
        name,
        type: "bar",
        stack: "waited",
        barCategoryGap: "10%",
        color: kit.color(color),
        data: threads(steps, report.timeline),
      })),
    }));
  }

  const card = (id, title, series, report) =>
    parts.card(id, title, `Threads waiting, on average over each ${kit.duration(report.timeline.stepMillis * 1e6)}.`,
      chart(series, report));

  function label(lock, all) {
    const { key, prefix } = lock;
    const twin = all.some((other) => other !== lock && other.key.name === key.name);
    return key.name.slice(prefix.length) + (twin ? ` (${parts.variant(lock) || key.access})` : "");
  }

  /** The locks that were waited for most, stacked, and the rest as one. Idle workers would dwarf them. */
  function ofAll(locks, report) {
    const waitedFor = locks
      .filter((lock) => lock.timeline && !lock.findings.some((finding) => finding.excuse))
      .sort((x, y) => y.waited.waitedNanos - x.waited.waitedNanos);
    if (waitedFor.length < 2) return null;
    const rest = waitedFor.splice(NAMED_LOCKS);
    // In order of name, so that a lock keeps its colour when another overtakes it.
    const series = waitedFor
      .sort((x, y) => view.idOf(x).localeCompare(view.idOf(y)))
      .map((lock, n) => ({ name: label(lock, waitedFor), steps: lock.timeline, color: kit.series(n) }));
    if (rest.length) {
      const steps = rest[0].timeline.map((_, i) => rest.reduce((sum, lock) => sum + lock.timeline[i], 0));
      series.push({ name: "other locks", steps, color: "muted" });
    }
    return card("timeline", "When threads waited", series, report);
  }

  const ofOne = (lock, report) =>
    lock.timeline && card("when", "When they waited", [{ name: label(lock, []), steps: lock.timeline, color: "c" }], report);

  /** The shape of one lock's timeline, small enough for a table's cell. */
  function sparkline(lock, report) {
    const values = threads(lock.timeline, report.timeline);
    const most = Math.max(...values);
    const x = (i) => `${((100 * i) / values.length).toFixed(1)}%`;
    const y = (value) => `${Math.floor(100 - (100 * value) / most)}%`;
    const outline = values.map((value, i) => `${x(i)} ${y(value)}, ${x(i + 1)} ${y(value)}`);
    return kit.el("div.sparkline", { title: `${digits(most)} threads waiting at the peak` },
      kit.el("div", { style: `clip-path: polygon(0 100%, ${outline}, 100% 100%)` }));
  }

  return { ofAll, ofOne, sparkline };
})();
