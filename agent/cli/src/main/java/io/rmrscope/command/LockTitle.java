package io.rmrscope.command;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import io.rmrscope.report.LockReport;
import io.rmrscope.text.Printable;
import java.util.List;
import java.util.Map;

/** What a table calls an entry. */
public final class LockTitle {
  private LockTitle() {}

  /** The name, with what tells it apart from other entries of that name, safe to print. */
  public static String of(LockReport lock) {
    String type = lock.key().type().replaceAll("\\w++\\.", "");
    return plain(lock)
        + (lock.kind() == LockReport.Kind.LOCK ? "" : Printable.of(" [" + type + "]"));
  }

  /** For a narrow column: a type is given only where two of these differ in nothing else. */
  public static List<String> brief(List<LockReport> locks) {
    Map<String, Long> uses = locks.stream().collect(groupingBy(LockTitle::plain, counting()));
    return locks.stream()
        .map(lock -> uses.getOrDefault(plain(lock), 0L) > 1 ? of(lock) : plain(lock))
        .toList();
  }

  /** Without the type. */
  public static String plain(LockReport lock) {
    LockReport.Key key = lock.key();
    return Printable.of(
        key.name()
            + (key.algorithm() == null ? "" : " [" + key.algorithm() + "]")
            + (key.shared() ? " (shared)" : ""));
  }
}
