// The two charts of a lock. Both only plot what LockView has worked out.
"use strict";
const lockCharts = {
  rmr(lock, models) {
    const bars = (name, { counts }) => {
      const total = counts.reduce((sum, n) => sum + n, 0);
      // A rare bin is the interesting one, so any that is not empty stays visible.
      const data = counts.map((n) => (n ? n / total : null));
      return { name, type: "bar", barGap: "10%", barMinHeight: 2, data };
    };
    return kit.chart("Share of acquisitions by remote references", () => ({
      tooltip: { valueFormatter: (share) => kit.percent(share ?? 0) },
      xAxis: {
        type: "category",
        name: "remote references in one acquisition",
        nameGap: lock.rmrBins.length > 10 ? 52 : 30,
        axisLabel: { interval: 0, hideOverlap: false, rotate: lock.rmrBins.length > 10 ? 45 : 0 },
        data: lock.rmrBins,
      },
      yAxis: { type: "value", axisLabel: { formatter: kit.percent } },
      series: models.filter(({ id }) => lock.rmr[id]).map(({ id }) => bars(id, lock.rmr[id])),
    }));
  },

  times(lock) {
    const line = (name, curve, color) => ({
      name,
      type: "line",
      symbol: "circle",
      color: kit.color(color),
      symbolSize: 7,
      data: curve.points.map(({ value, known }) => ({
        value: Math.max(1, value),
        itemStyle: known ? {} : { color: kit.color("card"), borderColor: kit.color(color), borderWidth: 2 },
      })),
    });
    return kit.chart("Times by percentile", (width) => ({
      tooltip: { valueFormatter: kit.nanos },
      xAxis: {
        type: "category",
        name: "percentile",
        nameGap: width < 500 ? 48 : 30,
        axisLabel: { interval: 0, hideOverlap: false, rotate: width < 500 ? 45 : 0 },
        data: lock.waitNanos.points.map((point) => point.label),
      },
      yAxis: { type: "log", axisLabel: { formatter: kit.nanos } },
      series: [
        line("wait", lock.waitNanos, "c"),
        ...(lock.holdNanos ? [line("hold", lock.holdNanos, "d")] : []),
      ],
    }));
  },
};
