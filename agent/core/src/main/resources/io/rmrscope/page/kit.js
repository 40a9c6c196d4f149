// What every rmrscope page is built from. Text reaches the document as text nodes only.
"use strict";
const kit = (() => {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const charts = new Map();
  const resizer = new ResizeObserver((changes) =>
    changes.forEach(({ target }) => charts.has(target) && draw(target)),
  );
  dark.addEventListener("change", () => charts.forEach((_, box) => draw(box)));

  /** el("p.muted", "text", child) makes an element. Null and false children are left out. */
  function el(spec, ...children) {
    const [tag, ...classes] = spec.split(".");
    const node = document.createElement(tag);
    if (classes.length) node.classList.add(...classes);
    node.append(...children.flat().filter((child) => child != null && child !== false));
    return node;
  }

  /** A name from the report, which wraps after its dots. */
  const name = (text, tag = "span") =>
    el(`${tag}.name`, text.split(/(?<=[.$/])/).flatMap((part) => [part, el("wbr")]));

  /** A table that scrolls sideways if it must. Columns after the first are aligned as numbers. */
  function table(headings, rows) {
    const row = (tag, cells) => el("tr", cells.map((c, i) => el(i ? `${tag}.num` : tag, c)));
    const body = el("tbody", rows.map((cells) => row("td", cells)));
    return el("div.scroll", el("table", el("thead", row("th", headings)), body));
  }

  /** Three digits of a value, in the largest of the [size, suffix] units that fits. */
  function scaled(value, units) {
    const [size, suffix] = units.findLast(([size]) => value >= size * 0.9995) ?? units[0];
    return Number((value / size).toPrecision(3)) + suffix;
  }

  const count = (n) => scaled(n, [[1, ""], [1e3, "k"], [1e6, "M"], [1e9, "G"], [1e12, "T"]]);
  const nanos = (n) => scaled(n, [[1, " ns"], [1e3, " µs"], [1e6, " ms"], [1e9, " s"]]);
  /** As nanos, but in minutes and hours from where the command line uses them. */
  const duration = (n) => (n < 600e9 ? nanos(n) : scaled(n, n < 7200e9 ? [[60e9, " min"]] : [[3600e9, " h"]]));
  const mean = (n) => (n > 0 && n < 0.01 ? "<0.01" : count(Math.round(n * 100) / 100));
  const percent = (share) => mean(100 * share) + "%";

  /** The name of the colour of a chart's nth series. */
  const series = (n) => "abcdef"[n % 6];

  /** The current value of a colour of page.css, such as "a", "b" or "muted". */
  const color = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

  function themedAxis(axis) {
    const line = { lineStyle: { color: color("line") } };
    return {
      nameLocation: "middle",
      nameGap: 30,
      nameTextStyle: { color: color("muted") },
      axisLine: line,
      axisTick: { show: false },
      splitLine: line,
      ...axis,
      axisLabel: { color: color("muted"), hideOverlap: true, ...axis.axisLabel },
    };
  }

  function draw(box) {
    if (!box.clientWidth) return;
    const instance = echarts.getInstanceByDom(box) ?? echarts.init(box, null, { renderer: "svg" });
    const option = charts.get(box)(box.clientWidth);
    instance.resize();
    instance.setOption(
      {
        animation: false,
        color: ["a", "b", "c", "d", "e", "f"].map(color),
        textStyle: { fontFamily: getComputedStyle(box).fontFamily },
        grid: { left: 8, right: 16, top: 36, bottom: 26, containLabel: true },
        ...option,
        legend: { textStyle: { color: color("text") }, ...option.legend },
        // An HTML tooltip would parse series names as markup.
        tooltip: { trigger: "axis", confine: true, ...option.tooltip, renderMode: "richText" },
        xAxis: themedAxis(option.xAxis),
        yAxis: themedAxis(option.yAxis),
      },
      true,
    );
  }

  /**
   * An element that, once it is in the document, shows the ECharts option that option(width) returns.
   * It follows its own width and the colour scheme. The label is for screen readers.
   */
  function chart(label, option) {
    const box = el("div.chart");
    box.setAttribute("role", "img");
    box.setAttribute("aria-label", label);
    charts.set(box, option);
    resizer.observe(box);
    return box;
  }

  /** Replaces an element's children. It draws and frees charts, and keeps scroll positions. */
  function fill(parent, ...children) {
    const old = [...parent.querySelectorAll(".chart")];
    const scrollers = () => [...parent.querySelectorAll(".scroll, pre")];
    const places = scrollers().map((box) => [box.scrollLeft, box.scrollTop]);
    parent.replaceChildren(...el("div", ...children).childNodes);
    for (const box of old) {
      resizer.unobserve(box);
      charts.delete(box);
      echarts.getInstanceByDom(box)?.dispose();
    }
    parent.querySelectorAll(".chart").forEach(draw);
    scrollers().forEach((box, i) => places[i] && box.scrollTo(...places[i]));
  }

  const data = JSON.parse(document.getElementById("data").textContent);
  return { data, el, name, table, fill, chart, series, color, count, nanos, duration, mean, percent };
})();
