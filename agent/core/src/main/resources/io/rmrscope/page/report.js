// Puts the report page together, from the embedded report or from a running agent.
"use strict";
(() => {
  const { el } = kit;
  let report = null;

  function describe({ mode, arm, run }) {
    return [
      arm != null && `arm ${arm}`,
      run.pid > 0 && `pid ${run.pid}`,
      run.startMillis > 0 && `${kit.duration(run.durationMillis * 1e6)} from ${new Date(run.startMillis).toLocaleString()}`,
      `${mode} mode`,
    ].filter(Boolean).join(" · ");
  }

  const notes = ({ mode, nodes, models, agent: { probeCost } }) => [
    el("p",
      "Time waited is added up over all threads. Its shares are sampled. ",
      "~ marks an estimate of the time waited, and ? a percentile that too few were traced to know. ",
      mode === "sampled" && "In sampled mode acquisitions, holds and remote references are estimated from the traced acquisitions. ",
      mode === "contention" && "In contention mode only the acquisitions that had to wait are seen. ",
      probeCost && `Tracing adds about ${kit.nanos(probeCost.waitNanos)} to a wait and ${kit.nanos(probeCost.holdNanos)} to a hold.`),
    el("p",
      "A ", el("b", "remote memory reference"), " (RMR) is a read or write by lock code that has to leave the thread's own node. ",
      nodes.kind === "thread" ? "Here each thread is a node. " : `This run has ${parts.counted(nodes.count, `${nodes.kind} node`)}. `,
      "It is counted under a model, and is no hardware counter.",
      models.map(({ id, description }) => [" In ", el("b", id), `, ${description}.`])),
  ];

  function draw() {
    if (!report) return;
    const listed = lockTable.listed(report, view.filter);
    const lock = report.locks.find((each) => view.idOf(each) === view.lock) ?? listed[0];
    // A lock that is on the page may be being read, so it stays even if it was never clicked.
    view.lock = lock ? view.idOf(lock) : view.lock;
    patch(document.getElementById("run"), describe(report));
    patch(document.querySelector("main"),
      summary(report),
      report.locks.length > 0 && lockTable.card(listed, lock, report),
      timeline.ofAll(listed, report),
      lock && lockDetail(lock, report));
    patch(document.querySelector("footer"), notes(report));
  }

  function show(next) {
    report = next;
    draw();
  }

  view.onchange = draw;
  if (kit.data) show(kit.data);
  else follow(show);
})();
