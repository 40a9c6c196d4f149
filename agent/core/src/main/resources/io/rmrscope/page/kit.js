// What every rmrscope page is built from. Text reaches the document as text nodes only.
"use strict";
const kit = (() => {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const charts = new Set();
  const resizer = new ResizeObserver((changes) =>
    changes.forEach(({ target }) => charts.has(target) && draw(target)),
  );
  dark.addEventListener("change", () => charts.forEach(draw));

  /**
   * el("p.muted", { title, onclick }, "text", child) makes an element. An object has its attributes
   * and handlers. Null and false are left out, as children and as attributes.
   */
  function el(spec, ...parts) {
    const [tag, ...classes] = spec.split(".");
    const node = document.createElement(tag);
    if (classes.length) node.classList.add(...classes);
    const given = (value) => value != null && value !== false;
    for (const part of parts.flat(Infinity).filter(given)) {
      if (part.constructor !== Object) {
        node.append(part);
        continue;
      }
      for (const [name, value] of Object.entries(part)) {
        if (typeof value === "function") node[name] = value;
        else if (given(value)) node.setAttribute(name, value);
      }
    }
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

  function start(box) {
    const instance = echarts.init(box, null, { renderer: "svg" });
    instance.getZr().on("mousemove", ({ offsetX: x, offsetY: y }) => (box.pointer = { x, y }));
    instance.getZr().on("globalout", () => (box.pointer = null));
    return instance;
  }

  /** A new option resets a chart, so the hidden series and the tooltip are put back. */
  function draw(box) {
    if (!box.clientWidth) return;
    const instance = echarts.getInstanceByDom(box) ?? start(box);
    const option = box.option(box.clientWidth);
    const selected = instance.getOption()?.legend[0].selected;
    instance.resize();
    instance.setOption(
      {
        animation: false,
        color: ["a", "b", "c", "d", "e", "f"].map(color),
        textStyle: { fontFamily: getComputedStyle(box).fontFamily },
        grid: { left: 8, right: 16, top: 36, bottom: 26, containLabel: true },
        ...option,
        legend: { selected, textStyle: { color: color("text") }, ...option.legend },
        // An HTML tooltip would parse series names as markup.
        tooltip: { trigger: "axis", confine: true, ...option.tooltip, renderMode: "richText" },
        xAxis: themedAxis(option.xAxis),
        yAxis: themedAxis(option.yAxis),
      },
      true,
    );
    if (box.pointer) instance.dispatchAction({ type: "showTip", ...box.pointer });
  }

  /**
   * An element that, once fill or drawCharts has met it, shows the ECharts option that option(width) returns.
   * It follows its own width and the colour scheme. The label is for screen readers.
   */
  const chart = (label, option) => el("div.chart", { role: "img", "aria-label": label, option });

  /** Draws the charts in an element, and frees those that have left the document. */
  function drawCharts(parent) {
    for (const box of charts) {
      if (box.isConnected) continue;
      resizer.unobserve(box);
      charts.delete(box);
      echarts.getInstanceByDom(box)?.dispose();
    }
    for (const box of parent.querySelectorAll(".chart")) {
      charts.add(box);
      resizer.observe(box);
      draw(box);
    }
  }

  /** Replaces an element's children. */
  function fill(parent, ...children) {
    parent.replaceChildren(...el("div", children).childNodes);
    drawCharts(parent);
  }

  const data = JSON.parse(document.getElementById("data").textContent);
  return { data, el, name, table, fill, chart, drawCharts, series, color, count, nanos, duration, mean, percent };
})();
