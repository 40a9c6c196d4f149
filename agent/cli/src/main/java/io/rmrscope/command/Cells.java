package io.rmrscope.command;

import io.rmrscope.findings.Culprit;
import io.rmrscope.findings.Finding;
import io.rmrscope.report.LockReport;
import io.rmrscope.text.Printable;
import java.util.List;
import java.util.stream.Stream;

/** The cells that the tables of {@code report} and {@code top} share. */
public final class Cells {
  private static final int CULPRIT_WIDTH = 32;

  private Cells() {}

  /** What has the most blame, with its share. Empty if there is none. */
  public static String culprit(LockReport lock) {
    return Culprit.of(lock)
        .map(c -> "%4s %s".formatted(c.percent(), fit(Printable.of(c.text()))))
        .orElse("");
  }

  /** The method and the line are what to search for, so the file gives way first. */
  private static String fit(String place) {
    String withoutFile = place.replaceFirst(" \\([^()]*?(:\\d+)?\\)$", "$1");
    return Stream.of(place, place.replaceFirst("\\.\\w+(?=(:\\d+)?\\)$)", ""))
        .filter(text -> TextTable.width(text) <= CULPRIT_WIDTH)
        .findFirst()
        .orElseGet(() -> Fit.name(withoutFile, CULPRIT_WIDTH));
  }

  /** The first one's label, and how many more there are. */
  public static String finding(List<Finding> findings) {
    return findings.get(0).kind().label()
        + (findings.size() > 1 ? " +" + (findings.size() - 1) : "");
  }
}
