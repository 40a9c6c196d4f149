package io.rmrscope.command;

import io.rmrscope.findings.Culprit;
import io.rmrscope.findings.Finding;
import io.rmrscope.report.LockReport;
import io.rmrscope.text.Printable;
import java.util.List;

/** The cells that the tables of {@code report} and {@code top} share. */
public final class Cells {
  private static final int CULPRIT_WIDTH = 36;

  private Cells() {}

  /** What has the most blame, with its share. Empty if there is none. */
  public static String culprit(LockReport lock) {
    return Culprit.of(lock)
        .map(c -> "%4s %s".formatted(c.percent(), Fit.name(Printable.of(c.text()), CULPRIT_WIDTH)))
        .orElse("");
  }

  /** The first one's label, and how many more there are. */
  public static String finding(List<Finding> findings) {
    return findings.get(0).kind().label()
        + (findings.size() > 1 ? " +" + (findings.size() - 1) : "");
  }
}
