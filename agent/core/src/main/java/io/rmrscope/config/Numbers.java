package io.rmrscope.config;

import java.util.Locale;

/** Reads the numbers in option values. None is negative, so a negative result means bad text. */
final class Numbers {
  private Numbers() {}

  /** Plain decimal digits. */
  static long whole(String text) {
    if (text.isEmpty() || text.length() > 18) {
      return -1;
    }
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return -1;
      }
    }
    return Long.parseLong(text);
  }

  /** A share of one, from {@code 0.5%} or {@code 0.005}. */
  static double share(String text) {
    return text.endsWith("%") ? decimal(text, 1) / 100 : decimal(text, 0);
  }

  /** Milliseconds, from {@code 250ms}, {@code 1.5s}, {@code 2m}, {@code 1h} or plain seconds. */
  static double millis(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    if (lower.endsWith("ms")) {
      return decimal(lower, 2);
    } else if (lower.endsWith("m")) {
      return decimal(lower, 1) * 60_000;
    } else if (lower.endsWith("h")) {
      return decimal(lower, 1) * 3_600_000;
    }
    return decimal(lower, lower.endsWith("s") ? 1 : 0) * 1000;
  }

  /** Nanoseconds, from {@code 62ns} or {@code 62}. */
  static double nanos(String text) {
    return decimal(text.trim(), text.trim().endsWith("ns") ? 2 : 0);
  }

  private static double decimal(String text, int unitLength) {
    String number = text.substring(0, text.length() - unitLength).trim();
    boolean onePoint = number.indexOf('.') == number.lastIndexOf('.');
    return onePoint && whole(number.replace(".", "")) >= 0 ? Double.parseDouble(number) : -1;
  }
}
