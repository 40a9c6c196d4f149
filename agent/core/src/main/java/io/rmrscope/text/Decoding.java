package io.rmrscope.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** Undoes what Windows and editors do to a text file: byte-order marks, UTF-16, stray spaces. */
public final class Decoding {
  /** What {@link #lenient} puts where the bytes make no sense. */
  public static final char UNREADABLE = 0xfffd;

  private static final char MARK = 0xfeff;

  private Decoding() {}

  /** Decodes a file that starts with a byte-order mark or an ASCII character, or is UTF-8. */
  public static String strict(byte[] bytes) throws CharacterCodingException {
    return withoutMarks(charsetOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
  }

  /** As {@link #strict}, but gives {@link #UNREADABLE} for bad bytes. */
  public static String lenient(byte[] bytes) {
    return withoutMarks(new String(bytes, charsetOf(bytes)));
  }

  /** Removes spaces from both ends, the no-break and zero-width ones included. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isBlank(text.charAt(from))) {
      from++;
    }
    while (to > from && isBlank(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  /** Whether {@link #trim} would remove this character. */
  public static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x200b || c == MARK;
  }

  private static String withoutMarks(String text) {
    int from = 0;
    while (from < text.length() && text.charAt(from) == MARK) {
      from++;
    }
    // Old DOS tools end a file with Ctrl-Z.
    return text.substring(from, text.length() - (text.endsWith("\032") ? 1 : 0));
  }

  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length < 2) {
      return UTF_8;
    }
    int first = bytes[0] & 0xff;
    int second = bytes[1] & 0xff;
    if (bytes.length >= 4 && first == 0 && second == 0) {
      return Charset.forName("UTF-32BE");
    }
    if ((first == 0xff && second == 0xfe) || (first != 0 && second == 0)) {
      boolean wide = bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0;
      return wide ? Charset.forName("UTF-32LE") : UTF_16LE;
    }
    return (first == 0xfe && second == 0xff) || first == 0 ? UTF_16BE : UTF_8;
  }
}
