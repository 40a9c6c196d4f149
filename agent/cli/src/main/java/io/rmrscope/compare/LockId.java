package io.rmrscope.compare;

import io.rmrscope.report.LockReport;
import java.util.stream.Stream;

/** What pairs the entries of two sides. Type and algorithm may be the very thing that changed. */
public record LockId(String name, String access) {
  public static LockId of(LockReport entry) {
    return new LockId(entry.key().name(), entry.key().access());
  }

  /** By the entry's name, and by each of its aliases. */
  static Stream<LockId> allOf(LockReport entry) {
    return Stream.concat(Stream.of(entry.key().name()), entry.aliases().stream())
        .map(name -> new LockId(name, entry.key().access()));
  }

  @Override
  public String toString() {
    return access.equals("exclusive") ? name : name + " (" + access + ")";
  }
}
