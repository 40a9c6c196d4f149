package io.rmrscope.findings;

import io.rmrscope.report.Hang;
import io.rmrscope.report.Hang.HungThread;
import io.rmrscope.report.Report;
import io.rmrscope.report.Units;
import io.rmrscope.text.Printable;
import io.rmrscope.text.Unqualified;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** A report's hangs, in words. */
public final class Hangs {
  private static final int NAMED = 3;

  private Hangs() {}

  /** The surest first. None for a report that has no such field. */
  public static List<Hang> of(Report report) {
    List<Hang> hangs = report.hangs();
    return hangs == null
        ? List.of()
        : hangs.stream().sorted(Comparator.comparing(Hang::kind)).toList();
  }

  /** One sentence that says what is hung, on whom, and for how long. */
  public static String headline(Hang hang) {
    String locks = list(hang.locks().stream().map(Unqualified::name).distinct().toList());
    String waiting =
        "%s %s waited for up to %s"
            .formatted(
                Units.counted(hang.waitingThreads(), "thread"),
                hang.waitingThreads() == 1 ? "has" : "have",
                Units.nanos(hang.nanos()));
    List<HungThread> holders = holders(hang);
    String who = list(holders.stream().map(thread -> Printable.quote(thread.name())).toList());
    return switch (hang.kind()) {
      case DEADLOCK ->
          holders.isEmpty()
              ? "Deadlock on %s; %s.".formatted(locks, waiting)
              : "Deadlock on %s: %s %s; %s."
                  .formatted(
                      locks,
                      who,
                      holders.size() == 1 ? "waits for itself" : "wait for each other",
                      waiting);
      case ABANDONED ->
          "Abandoned: %s ended without releasing %s; %s."
              .formatted(holders.isEmpty() ? "a thread" : who, locks, waiting);
      case STUCK ->
          "Stuck on %s: nothing is released%s; %s."
              .formatted(locks, holders.isEmpty() ? "" : " by " + who, waiting);
    };
  }

  /** What one thread holds and waits for, and where it is. */
  public static String describe(HungThread thread) {
    StringBuilder text = new StringBuilder(Printable.quote(thread.name()));
    if (!thread.holds().isEmpty()) {
      text.append(" holds ").append(list(thread.holds().stream().map(Unqualified::name).toList()));
    }
    String and = thread.holds().isEmpty() ? " " : " and ";
    String waitsFor = thread.waitsFor();
    if (waitsFor != null) {
      text.append(and).append("waits for ").append(Unqualified.name(waitsFor));
    } else if (thread.state().equals(Thread.State.TERMINATED.name())) {
      text.append(and).append("has ended");
    }
    Culprit.siteIn(thread.stack())
        .ifPresent(site -> text.append(" in ").append(Culprit.describe(site)));
    return text.toString();
  }

  static List<HungThread> holders(Hang hang) {
    return hang.threads().stream().filter(thread -> !thread.holds().isEmpty()).toList();
  }

  private static String list(List<String> names) {
    if (names.size() <= 1) {
      return String.join("", names);
    }
    int named = Math.min(NAMED, names.size() - 1);
    int rest = names.size() - named;
    return names.stream().limit(named).collect(Collectors.joining(", "))
        + " and "
        + (rest == 1 ? names.get(named) : rest + " more");
  }
}
