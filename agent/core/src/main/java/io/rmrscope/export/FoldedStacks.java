package io.rmrscope.export;

import io.rmrscope.report.Report;
import io.rmrscope.text.Printable;
import java.util.Map;
import java.util.TreeMap;

/** The text that flame graph tools read: {@code LOCK;OUTERMOST;...;INNERMOST NANOSECONDS}. */
public final class FoldedStacks {
  private FoldedStacks() {}

  public static String of(Report report, Viewpoint viewpoint) {
    Map<String, Long> nanos = new TreeMap<>();
    for (Viewpoint.Sample sample : viewpoint.of(report)) {
      StringBuilder line = new StringBuilder(safe(sample.lock()));
      for (int i = sample.frames().size() - 1; i >= 0; i--) {
        line.append(';').append(safe(sample.frames().get(i)));
      }
      nanos.merge(line.toString(), sample.nanos(), Long::sum);
    }
    StringBuilder text = new StringBuilder();
    nanos.forEach((stack, total) -> text.append(stack).append(' ').append(total).append('\n'));
    return text.toString();
  }

  /** The format has no escapes. Some readers take the first space for the end of the stack. */
  private static String safe(String frame) {
    return Printable.of(frame).replaceAll("[;\\h]", "_");
  }
}
