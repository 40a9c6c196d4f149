// Draws the model of ComparisonPage.
"use strict";
(() => {
  const { el, data } = kit;
  const tags = { BETTER: "span.tag", WORSE: "span.tag.problem" };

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
    return el("div", el("h3", title), chart);
  }

  /** The verdict's word stands out, and its reason follows. */
  function verdict(row) {
    const [word, ...why] = row.cells.at(-1).split(": ");
    return [el(tags[row.verdict] ?? "span", word), why.length > 0 && el("span.muted", `: ${why.join(": ")}`)];
  }

  /** On a phone each row becomes a block, with its name and verdict above its figures. */
  function table(headings, rows, first) {
    const last = headings.length - 1;
    const figure = (cell, i) => el("td.num", { "data-label": cell && headings[i + 1] }, cell);
    const line = (row) =>
      el(
        "tbody",
        el("tr", el("td", first(row.cells[0])), row.cells.slice(1, last).map(figure), el("td.verdict", verdict(row))),
        row.explanation.length > 0 &&
          el("tr.why", el("td", { colspan: headings.length }, row.explanation.map((text) => el("p", text)))),
      );
    const head = el("tr", headings.map((text, i) => el(i > 0 && i < last ? "th.num" : "th", text)));
    return el("table.verdicts", el("thead", head), rows.map(line));
  }

  /** A lock's table and charts are made when it is first opened. */
  function card(section, { name, kinds, open, rows, overlays }) {
    const body = el("div.body");
    const show = () =>
      body.childElementCount ||
      kit.fill(
        body,
        table(data.headings, rows, (metric) => metric),
        overlays.length > 0 && el("div.grid", overlays.map((one) => overlay(section, one))),
      );
    const tally = (kind, word) => {
      const count = rows.filter((row) => row.verdict === kind).length;
      return count > 0 && el(tags[kind], `${count} ${word}`);
    };
    const summary = el("summary", kit.name(name, "b"), " ", el("span.kind", kinds), " ", tally("WORSE", "worse"), tally("BETTER", "better"));
    return el("details.card.lock", { open: open && "", ontoggle: show }, summary, body);
  }

  function section(one) {
    const cards = new Map([...one.cards, ...one.rest].map((each) => [each.name, card(one, each)]));
    const reveal = (name) => () => {
      cards.get(name).open = true;
      cards.get(name).scrollIntoView();
    };
    const link = (name) => el("button.link", { onclick: reveal(name) }, kit.name(name));
    const { ranking } = one;
    return [
      el(
        "section.card",
        el("h2", ranking ? ranking.heading : `${one.b} against ${one.a}`),
        el("p.hint", one.sides),
        ranking?.rows.length > 0 && table(data.rankHeadings, ranking.rows, link),
        el("p.folded", ranking?.folded || one.tally),
      ),
      one.cards.map(({ name }) => cards.get(name)),
      one.rest.length > 0 &&
        el(
          "details.rest",
          el("summary", `${one.rest.length} more ${one.rest.length > 1 ? "locks" : "lock"}`),
          one.rest.map(({ name }) => cards.get(name)),
        ),
    ];
  }

  const conclusion = ({ winner, sentence, adoption }) =>
    el(
      winner ? "section.finding.answer" : "section.finding.answer.undecided",
      el("h2", sentence),
      adoption && [
        el("p", "With the agent: ", el("code", adoption.option)),
        el("p", "In code: ", el("code", adoption.code)),
      ],
    );

  /** Its last line is the outcome. A few of the others stay in view. */
  function gate({ passed, lines }) {
    const reasons = lines.slice(0, -1).map((line) => el("p", line));
    return el(
      passed ? "section.finding.gate" : "section.finding.problem.gate",
      el("h2", `--fail-if-worse ${lines.at(-1)}`),
      reasons.length > 3 ? el("details", el("summary", `${reasons.length} checks`), reasons) : reasons,
    );
  }

  const answers = data.conclusions.map(conclusion);
  const notes = [...new Set(data.sections.flatMap((one) => one.notes))];
  kit.fill(
    document.querySelector("main"),
    data.gate && gate(data.gate),
    answers.slice(0, 3),
    answers.length > 3 && el("details.rest", el("summary", `${answers.length - 3} more swapped`), answers.slice(3)),
    data.more && el("section.card", el("pre", data.more)),
    data.sections.map(section),
    notes.map((note) => el("p.muted", note)),
  );
  document.getElementById("legend").textContent = data.legend.join(" ");
  document.getElementById("models").textContent = data.models.join(" ");
})();
