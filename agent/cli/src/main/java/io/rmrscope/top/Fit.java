package io.rmrscope.top;

import io.rmrscope.command.TextTable;

/** Fits printable text into a number of terminal columns. */
final class Fit {
  private static final String CUT = "..";

  private Fit() {}

  /** Keeps the end of {@code name}: a class and field say more than a package. */
  static String end(String name, int width) {
    if (TextTable.width(name) <= width) {
      return name;
    }
    int start = name.length();
    int room = width - CUT.length();
    while (start > 0) {
      int previous = name.offsetByCodePoints(start, -1);
      room -= TextTable.width(name.substring(previous, start));
      if (room < 0) {
        break;
      }
      start = previous;
    }
    return CUT + name.substring(start);
  }
}
