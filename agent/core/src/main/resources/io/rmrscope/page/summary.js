// The top of the page: what is hung, where to start, and what the run could not see.
"use strict";
const summary = (() => {
  const { el } = kit;

  function hang({ kind, headline, locks, threads, unlisted }, first, report) {
    const link = (name) => {
      const lock = report.locks.find(({ key }) => key.name === name);
      return lock ? parts.lockLink(lock) : kit.name(name);
    };
    const thread = ({ name, role, virtual, description, stack }, i) =>
      el("details", { "data-key": name, open: first && i < 2 },
        el("summary", el(role === "holder" ? "span.tag.problem" : "span.tag.plain", role), description,
          virtual && el("span.muted", " (virtual)")),
        parts.stack(stack, report.frames));
    const finding = report.locks.flatMap(({ findings }) => findings).find((each) => each.headline === headline);
    return el("section.finding.problem.hang", { "data-key": `${kind} ${locks}` },
      el("h2", headline),
      el("p", locks.map((name, i) => [i > 0 && ", ", link(name)])),
      finding && parts.advice(finding.advice),
      el("div.scroll", threads.map(thread)),
      unlisted > 0 && el("p.muted", `Not listed: ${parts.counted(unlisted, "more waiter")}.`));
  }

  function verdict({ summary: { problem, verdict, lead, blindSpots }, locks }) {
    const lock = locks.find(({ findings }) => findings[0]?.headline === lead);
    return el(problem ? "section.finding.problem" : "section.finding", { id: "verdict" },
      el("div",
        el("h2", verdict),
        lock && [el("p.lead", lead), el("p", "Start with ", parts.lockLink(lock)), parts.advice(lock.findings[0].advice)]),
      blindSpots.length > 0 &&
        el("aside", { id: "blind-spots" }, el("h3", "What this run could not see"), blindSpots.map((text) => el("p", text))));
  }

  function notices({ agent, nodes }) {
    const alarms = [
      !agent.tracing && "A fault turned tracing off. The figures stop at that moment.",
      agent.errors > 0 && `The agent met ${parts.counted(agent.errors, "error")}.`,
      ...Object.entries(agent.dropped).map(([limit, n]) => n > 0 && `The limit on ${limit} was passed ${parts.counted(n, "time")}.`),
    ];
    const remarks = [nodes.note, ...agent.notices].filter(Boolean);
    return el("div", { id: "notices" },
      alarms.filter(Boolean).map((text) => el("p.alarm", text)),
      remarks.length > 0 &&
        el("details", el("summary", `Notes from the agent (${remarks.length})`), remarks.map((text) => el("p", text))));
  }

  return (report) => [report.hangs.map((each, i) => hang(each, i === 0, report)), verdict(report), notices(report)];
})();
