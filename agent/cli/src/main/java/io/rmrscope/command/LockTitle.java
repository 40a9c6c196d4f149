package io.rmrscope.command;

import io.rmrscope.report.LockReport;
import io.rmrscope.text.Printable;

/** What a table calls an entry. */
public final class LockTitle {
  private LockTitle() {}

  /** The name, with what tells it apart from other entries of that name, safe to print. */
  public static String of(LockReport lock) {
    LockReport.Key key = lock.key();
    return Printable.of(
        key.name()
            + (key.algorithm() == null ? "" : " [" + key.algorithm() + "]")
            + (key.shared() ? " (shared)" : "")
            + (lock.kind() != LockReport.Kind.LOCK
                ? " [" + key.type().replaceAll("\\w++\\.", "") + "]"
                : ""));
  }
}
