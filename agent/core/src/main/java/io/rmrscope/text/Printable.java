package io.rmrscope.text;

/** Makes any text safe to print on one line of a terminal or a log. */
public final class Printable {
  private Printable() {}

  /** Spells out, as Java would, each character that a terminal obeys instead of showing. */
  public static String of(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      if (c == '\n') {
        safe.append("\\n");
      } else if (c == '\r') {
        safe.append("\\r");
      } else if (c == '\t') {
        safe.append("\\t");
      } else if (isUnsafe(c)) {
        safe.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        safe.appendCodePoint(c);
      }
    }
    return safe.toString();
  }

  /** Quotes a user's value for a message, cutting it short if it is very long. */
  public static String quote(String value) {
    return "\"" + of(value.length() > 80 ? value.substring(0, 80) + "..." : value) + "\"";
  }

  private static boolean isUnsafe(int c) {
    boolean separatorOrBidi = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
    boolean loneSurrogate = c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE;
    return Character.isISOControl(c) || separatorOrBidi || loneSurrogate;
  }
}
