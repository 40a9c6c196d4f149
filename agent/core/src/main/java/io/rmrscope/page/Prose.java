package io.rmrscope.page;

import java.util.regex.Pattern;

/** Findings are in ASCII for terminals' sake, and the rest of the page has the micro sign. */
final class Prose {
  private static final Pattern MICROS = Pattern.compile("(?<=\\d) us\\b");

  private Prose() {}

  static String of(String sentence) {
    return MICROS.matcher(sentence).replaceAll(" µs");
  }
}
