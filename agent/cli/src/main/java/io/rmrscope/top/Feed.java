package io.rmrscope.top;

import io.rmrscope.report.Report;
import io.rmrscope.stretch.Interval;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Follows an agent: its latest report, and what changed since the one before. */
final class Feed {
  private final Supplier<Report> agent;
  private volatile Latest latest;

  private record Latest(Report total, @Nullable Report interval) {}

  /** Fetches the first report. */
  Feed(Supplier<Report> agent) {
    this.agent = agent;
    this.latest = new Latest(agent.get(), null);
  }

  /** Fetches the next report. One thread calls this, while any may call {@link #frame}. */
  void refresh() {
    Report next = agent.get();
    latest = new Latest(next, Interval.between(latest.total(), next).orElse(null));
  }

  /** The last interval, or the whole run if that is asked for or there is no interval yet. */
  Frame frame(boolean wholeRun, Column sort) {
    Latest now = latest;
    return wholeRun || now.interval() == null
        ? new Frame(now.total(), true, sort)
        : new Frame(now.interval(), false, sort);
  }
}
