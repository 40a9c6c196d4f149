package io.rmrscope.config;

import java.util.List;

/**
 * Patterns for class names, such as {@code com.acme.*}. A star stands for any text, dots included,
 * and a dot also matches the {@code $} before a nested class's name.
 */
public final class ClassPatterns {
  private final List<String> patterns;

  /** Takes the patterns as they are. {@link Options} checks the ones that users give. */
  public ClassPatterns(List<String> patterns) {
    this.patterns = List.copyOf(patterns);
  }

  /** The patterns, in the order given. */
  public List<String> patterns() {
    return patterns;
  }

  /** Whether there is no pattern, so that nothing matches. */
  public boolean isEmpty() {
    return patterns.isEmpty();
  }

  /** Whether any pattern matches the whole of a name like {@code com.acme.Cache$Segment}. */
  public boolean matches(String dottedName) {
    for (int i = 0; i < patterns.size(); i++) {
      if (matches(patterns.get(i), dottedName)) {
        return true;
      }
    }
    return false;
  }

  /** Whether one pattern matches the whole of a name. It allocates nothing and loads no class. */
  public static boolean matches(String pattern, String dottedName) {
    int p = 0;
    int n = 0;
    int afterStar = -1;
    int starEnd = 0;
    while (n < dottedName.length()) {
      if (p < pattern.length() && pattern.charAt(p) == '*') {
        afterStar = ++p;
        starEnd = n;
      } else if (p < pattern.length() && same(pattern.charAt(p), dottedName.charAt(n))) {
        p++;
        n++;
      } else if (afterStar >= 0) {
        p = afterStar;
        n = ++starEnd;
      } else {
        return false;
      }
    }
    while (p < pattern.length() && pattern.charAt(p) == '*') {
      p++;
    }
    return p == pattern.length();
  }

  private static boolean same(char wanted, char found) {
    return wanted == found || (wanted == '.' && found == '$');
  }

  @Override
  public String toString() {
    return String.join(",", patterns);
  }
}
