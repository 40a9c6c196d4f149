// Puts the report page together, from the embedded report or from a running agent.
"use strict";
(() => {
  const { el } = kit;
  const POLL_MILLIS = 3000;
  const PATIENCE_MILLIS = 15000;
  const byId = (id) => document.getElementById(id);
  const idOf = ({ key }) => JSON.stringify([key.name, key.type, key.algorithm, key.access]);
  let showTable = null;
  let report = null;
  let chosen = null;

  function select(lock) {
    chosen = idOf(lock);
    byId("detail").querySelectorAll(".scroll, pre").forEach((box) => box.scrollTo(0, 0));
    showLocks();
    byId("detail").firstChild.scrollIntoView({ block: "nearest" });
  }

  function showLocks() {
    const lock = report.locks.find((each) => idOf(each) === chosen) ?? report.locks[0];
    byId("locks").hidden = !lock;
    showTable(report.locks, lock);
    kit.fill(byId("detail"), lock && lockDetail(lock, report));
  }

  function runTime(millis) {
    const minutes = Math.round(millis / 60000);
    if (minutes < 5) return kit.nanos(millis * 1e6);
    return minutes < 120 ? `${minutes} min` : `${kit.mean(minutes / 60)} h`;
  }

  function describe({ mode, nodes, arm, run }) {
    return [
      arm != null && `arm ${arm}`,
      `${mode} mode`,
      nodes.kind === "thread" ? "each thread is a node" : `${nodes.count} ${nodes.kind} node${nodes.count === 1 ? "" : "s"}`,
      run.pid > 0 && `pid ${run.pid}`,
      run.startMillis > 0 && `${runTime(run.durationMillis)} from ${new Date(run.startMillis).toLocaleString()}`,
    ].filter(Boolean).join(" · ");
  }

  function verdict({ locks }) {
    const problems = locks.filter((lock) => lock.problem);
    if (!problems.length) {
      return el("div.finding",
        el("h2", locks.length ? "No lock shows a problem." : "No lock has been seen."),
        !locks.some((lock) => lock.kind === "monitor") &&
          el("p", "Contended synchronized blocks appear only with the agent option ", el("code", "monitors=true"), "."));
    }
    const [worst] = problems;
    const { waitedNanos, estimated } = worst.waited;
    const link = kit.name(worst.key.name, "button.link");
    link.addEventListener("click", () => {
      select(worst);
      byId("detail").scrollIntoView();
    });
    const needs = problems.length === 1 ? "needs" : "need";
    return el("div.finding.problem",
      el("h2", `${problems.length} of ${locks.length} ${locks.length === 1 ? "lock" : "locks"} ${needs} a look.`),
      el("p", "Start with ", link),
      el("p", worst.findings[0].headline, waitedNanos > 0 &&
        ` Threads waited ${estimated ? "an estimated " : ""}${kit.duration(waitedNanos)} for it in all.`));
  }

  function notices({ agent, nodes }) {
    const alarms = [
      !agent.tracing && "A fault turned tracing off. The figures stop at that moment.",
      agent.errors > 0 && `The agent met ${agent.errors} errors.`,
      ...Object.entries(agent.dropped).map(([limit, n]) => n > 0 && `The limit on ${limit} was passed ${kit.count(n)} times.`),
    ];
    const remarks = [nodes.note, ...agent.notices].filter(Boolean);
    const list = el("details", el("summary", `Notes from the agent (${remarks.length})`), remarks.map((text) => el("p", text)));
    list.open = byId("notices").querySelector("details")?.open ?? false;
    return [...alarms.filter(Boolean).map((text) => el("p.alarm", text)), remarks.length > 0 && list];
  }

  function caveats({ mode, agent: { probeCost } }) {
    return [
      mode === "sampled" && "In sampled mode acquisitions and the charts are estimated from the traced acquisitions. ",
      "~ marks an estimate of the time waited, and ? a percentile that too few were traced to know. ",
      probeCost && `Tracing adds about ${kit.nanos(probeCost.waitNanos)} to a wait and ${kit.nanos(probeCost.holdNanos)} to a hold.`,
    ];
  }

  function show(next) {
    const modelIds = ({ models }) => models.map((model) => model.id).join();
    if (!report || modelIds(report) !== modelIds(next)) showTable = lockTable(next.models, select);
    report = next;
    kit.fill(byId("models"), report.models.flatMap(({ id, description }) => [" In ", el("b", id), `, ${description}.`]));
    kit.fill(byId("run"), describe(report));
    kit.fill(byId("verdict"), verdict(report));
    kit.fill(byId("notices"), notices(report));
    kit.fill(byId("probes"), caveats(report));
    showLocks();
  }

  function follow() {
    let paused = false;
    const status = (text, failed) =>
      Object.assign(byId("status"), { textContent: text, className: failed ? "alarm" : "muted" });
    byId("live").hidden = false;
    byId("pause").addEventListener("click", () => {
      paused = !paused;
      byId("pause").textContent = paused ? "Resume" : "Pause";
      status(paused ? "Paused" : "Live", false);
    });
    // A redraw would take away the text that someone is about to copy.
    const wanted = () => !report || !(paused || document.hidden || getSelection().toString());
    (async function poll() {
      try {
        if (wanted()) {
          const answer = await fetch("page.json", { cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MILLIS) });
          if (!answer.ok) throw new Error(`HTTP ${answer.status}`);
          const next = await answer.json();
          if (wanted()) show(next);
          status(paused ? "Paused" : "Live", false);
        }
      } catch (error) {
        status(`No answer from the agent (${error.message}).${report ? " These are its last figures." : ""}`, true);
      }
      setTimeout(poll, POLL_MILLIS);
    })();
  }

  if (kit.data) show(kit.data);
  else follow();
})();
