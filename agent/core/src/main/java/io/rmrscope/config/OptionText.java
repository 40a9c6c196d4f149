package io.rmrscope.config;

import io.rmrscope.text.Decoding;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Finds the options in a line, however they were separated: by commas, semicolons or spaces. A
 * value ends where a comment or the next option begins, unless that is inside its quotes.
 *
 * <p>It uses no regular expression, because {@code main} waits while it runs.
 */
public final class OptionText {
  private static final String OPENING_QUOTES = "\"'“‘";
  private static final String CLOSING_QUOTES = "\"'”’";

  /**
   * One option as it was typed.
   *
   * @param value null where the key stands alone
   * @param end where it ends in the text
   */
  record Assignment(String key, @Nullable String value, int end) {}

  private final String text;

  /** In the agent's arguments a comma nearly always ends a value. Elsewhere a path may hold one. */
  private final boolean commasSeparate;

  private final List<Assignment> found = new ArrayList<>();

  private OptionText(String text, boolean commasSeparate) {
    this.text = text;
    this.commasSeparate = commasSeparate;
  }

  static List<Assignment> ofArguments(String arguments) {
    return new OptionText(arguments, true).readFrom(0);
  }

  /** The value of a variable, a property or a line in a file, and any options that follow it. */
  static List<Assignment> ofValue(String key, String value) {
    OptionText line = new OptionText(value, false);
    return line.readFrom(line.readValue(key, 0));
  }

  /** The agent's arguments, with each value of {@code key} changed and the rest as it was. */
  public static String rewrite(String arguments, String key, UnaryOperator<String> change) {
    StringBuilder result = new StringBuilder();
    int copied = 0;
    for (Assignment option : ofArguments(arguments)) {
      String value = option.value();
      if (key.equals(Settings.keyFor(option.key())) && value != null && !unquote(value).isEmpty()) {
        String changed = change.apply(unquote(value));
        boolean standsBare = changed.equals(ofArguments(key + "=" + changed).get(0).value());
        result.append(arguments.substring(copied, option.end() - value.length()).stripTrailing());
        result.append(standsBare ? changed : '"' + changed + '"');
        copied = option.end();
      }
    }
    return result.append(arguments, copied, arguments.length()).toString();
  }

  /** Without the spaces and the pair of quotes around it. */
  static String unquote(String value) {
    String bare = Decoding.trim(value);
    boolean quoted = bare.length() > 1 && afterQuotes(bare, 0) == bare.length();
    return quoted ? bare.substring(1, bare.length() - 1) : bare;
  }

  static boolean isQuote(char c) {
    return OPENING_QUOTES.indexOf(c) >= 0 || CLOSING_QUOTES.indexOf(c) >= 0;
  }

  /** Whether the line begins with one of the agent's keys and an equals sign. */
  static boolean beginsOption(String line) {
    return line.contains("=") && Settings.keyFor(line.substring(0, line.indexOf('='))) != null;
  }

  private List<Assignment> readFrom(int from) {
    for (int at = skipGap(from); at < text.length(); at = skipGap(at)) {
      int word = wordEnd(at);
      int sign = skipBlanks(word);
      boolean known = Settings.keyFor(text.substring(at, word)) != null;
      if (!known) { // Take all of it, so that one mistake is one message.
        while (sign < text.length() && "=,;".indexOf(text.charAt(sign)) < 0) {
          sign++;
        }
        word = sign;
      }
      if (isAt(sign, "=") || isAt(sign, ":")) {
        at = readValue(text.substring(at, word), sign + 1);
      } else {
        found.add(new Assignment(text.substring(at, word), null, word));
        at = word;
      }
    }
    return found;
  }

  /** Returns where the value ends. */
  private int readValue(String typedKey, int from) {
    String key = Settings.keyFor(typedKey);
    int start = skipBlanks(from);
    int end = Math.max(from, afterQuotes(text, start));
    while (end < text.length()) {
      int next = skipSeparators(end);
      if (next > end && endsValue(key, text.substring(from, end), end, next)) {
        break;
      }
      end = Math.max(next, end + 1);
    }
    found.add(new Assignment(typedKey, text.substring(Math.min(start, end), end), end));
    return end;
  }

  /** Whether the separators from {@code gap} to {@code next} are no part of the value. */
  private boolean endsValue(@Nullable String key, String value, int gap, int next) {
    if (next == text.length() || isComment(next)) {
      return true;
    }
    String word = text.substring(next, wordEnd(next));
    String nextKey = Settings.keyFor(word);
    int sign = skipBlanks(wordEnd(next));
    boolean afterComma = commasSeparate && text.substring(gap, next).contains(",");
    if (nextKey != null) {
      boolean alone = sign == text.length() || sign > next + word.length() || isAt(sign, ",;");
      boolean listed = key != null && Settings.isList(key);
      return isAt(sign, "=")
          || (isAt(sign, ":") && !listed && !value.isEmpty())
          || (alone && afterComma)
          || (alone && Settings.isSwitch(nextKey) && !value.isEmpty() && !"arm".equals(key));
    }
    // Part of a secret must not be taken for an option, since a message would then show it.
    String part = text.substring(next, indexOrEnd(',', next));
    if (key == null) {
      return afterComma && !value.contains("=");
    } else if (key.equals("otlpHeaders") || (key.equals("otlp") && part.contains("@"))) {
      return false;
    } else if (afterComma) {
      return !continues(key, part);
    }
    // A label or a folder may well have a name like "gc=g1 threads=4".
    boolean isPath = key.equals("report") || key.equals("config");
    boolean inName = key.equals("arm") || (isPath && (part.contains("/") || part.contains("\\")));
    return isAt(sign, "=") && !word.isEmpty() && !value.isEmpty() && !inName;
  }

  /** Whether the text after a comma is more of the value, as in {@code include=a.*,b.*}. */
  private static boolean continues(String key, String part) {
    String item = part.replace(';', ' ').split(" ", 2)[0];
    if (item.contains("=")) {
      return false;
    } else if (key.equals("nodes")) {
      return Character.isDigit(part.charAt(0));
    } else if (key.equals("acquire") || key.equals("release")) {
      return true;
    }
    return Settings.isList(key)
        && (item.contains(".") || item.contains("*") || item.contains(":") || item.contains("#"));
  }

  /** A number sign after a space, unless it is that of a number, as in {@code build #42}. */
  private boolean isComment(int at) {
    return isAt(at, "#") && (at == 0 || isBlank(at - 1)) && !isAt(at + 1, "0123456789");
  }

  private static int afterQuotes(String text, int at) {
    int kind = at < text.length() ? OPENING_QUOTES.indexOf(text.charAt(at)) : -1;
    return kind < 0 ? 0 : text.indexOf(CLOSING_QUOTES.charAt(kind), at + 1) + 1;
  }

  private int skipGap(int from) {
    int at = skipSeparators(from);
    while (isComment(at)) {
      at = skipSeparators(indexOrEnd('\n', at));
    }
    return at;
  }

  private int skipSeparators(int from) {
    int at = from;
    while (isBlank(at) || isAt(at, ",;")) {
      at++;
    }
    return at;
  }

  private int skipBlanks(int from) {
    int at = from;
    while (isBlank(at)) {
      at++;
    }
    return at;
  }

  private int wordEnd(int from) {
    int at = from;
    while (at < text.length() && (Character.isLetterOrDigit(text.charAt(at)) || isAt(at, "._-"))) {
      at++;
    }
    return at;
  }

  private int indexOrEnd(char c, int from) {
    int index = text.indexOf(c, from);
    return index < 0 ? text.length() : index;
  }

  private boolean isBlank(int at) {
    return at < text.length() && Decoding.isBlank(text.charAt(at));
  }

  private boolean isAt(int at, String marks) {
    return at < text.length() && marks.indexOf(text.charAt(at)) >= 0;
  }
}
