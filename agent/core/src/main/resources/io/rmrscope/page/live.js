// Follows a running agent, and says at all times whether the figures on the page are current.
"use strict";
function follow(show) {
  const { el } = kit;
  const POLL_MILLIS = 3000;
  const LATE_MILLIS = 10000;
  const PATIENCE_MILLIS = 60000;
  const bar = document.getElementById("live");

  let latest = null;
  /** The last figures of a run that has ended, and whether they are the ones on the page. */
  let earlier = null;
  let showingEarlier = false;
  let paused = false;
  let answered = new Date();
  let failure = null;
  let pollNow = () => {};

  // New figures would change the text that someone is about to copy.
  const selecting = () => !getSelection().isCollapsed;
  const resting = () => latest && (paused || selecting() || document.hidden);
  const time = (date) => new Date(date).toLocaleTimeString();

  /** A few words for the tab's title, and a sentence for the bar. */
  function state() {
    if (failure) {
      const since = `No answer since ${time(answered)}`;
      return [since, `${since} (${failure}).${latest ? " These are the agent's last figures." : ""}`];
    }
    if (!latest) return ["Loading", "Loading"];
    if (showingEarlier) return ["Restarted", "Not live"];
    if (paused || selecting()) return ["Paused", paused ? "Paused" : "Paused while text is selected"];
    return ["", "Live"];
  }

  function switchRun() {
    showingEarlier = !showingEarlier;
    show(showingEarlier ? earlier : latest);
    drawBar();
  }

  function togglePause() {
    paused = !paused;
    drawBar();
    pollNow();
  }

  function drawBar() {
    const [title, sentence] = state();
    document.title = title ? `${title} · rmrscope` : "rmrscope";
    patch(bar,
      earlier && el("p", { id: "restart", role: "alert" },
        el(showingEarlier ? "span.alarm" : "span.muted", `The JVM or its agent restarted at ${time(latest.run.startMillis)}. `,
          showingEarlier && "These are the last figures from before. "),
        el("button.button", { onclick: switchRun }, showingEarlier ? "Show the new run" : "Show the earlier run")),
      el(failure ? "span.alarm" : "span.muted", { id: "status", role: "status" }, sentence),
      el("button.button", { id: "pause", onclick: togglePause }, paused ? "Resume" : "Pause"));
  }

  function accept(report) {
    const restarted = latest && ["pid", "startMillis"].some((field) => latest.run[field] !== report.run[field]);
    // In a loop of crashes, the run that is on the page is still the one to keep.
    if (restarted && !showingEarlier) [earlier, showingEarlier] = [latest, true];
    latest = report;
    if (!showingEarlier) show(report);
  }

  async function get(path) {
    const answer = await fetch(path, { cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MILLIS) });
    if (!answer.ok) throw new Error(`HTTP ${answer.status}`);
    return answer.text();
  }

  function late() {
    if (latest) failure ??= "still asking";
    drawBar();
  }

  async function poll() {
    const timer = setTimeout(late, LATE_MILLIS);
    try {
      // A page at rest costs the JVM no report, but still learns when it has gone.
      const json = await get(resting() ? "page.alive" : "page.json");
      if (json && !resting()) accept(JSON.parse(json));
      [answered, failure] = [new Date(), null];
    } catch (error) {
      failure = error.message;
    }
    clearTimeout(timer);
    drawBar();
  }

  document.addEventListener("selectionchange", drawBar);
  document.addEventListener("visibilitychange", () => pollNow());
  bar.hidden = false;
  drawBar();
  (async () => {
    for (;;) {
      await poll();
      await new Promise((resume) => setTimeout((pollNow = resume), POLL_MILLIS));
    }
  })();
}
