package io.rmrscope.page;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How much of each name's package can be left out without making it look like another. */
final class Prefixes {
  private static final Pattern PACKAGE = Pattern.compile("(?:[a-z]\\w*+\\.){1,40}(?=[A-Z])");

  /** What the packages have in common, by the rest of the name. */
  private final Map<String, String> common = new HashMap<>();

  Prefixes(Collection<String> names) {
    names.forEach(name -> common.merge(rest(name), packageOf(name), Prefixes::shared));
  }

  String of(String name) {
    return common.getOrDefault(rest(name), "");
  }

  private static String packageOf(String name) {
    Matcher start = PACKAGE.matcher(name);
    return start.lookingAt() ? start.group() : "";
  }

  private static String rest(String name) {
    return name.substring(packageOf(name).length());
  }

  private static String shared(String one, String other) {
    String prefix = one;
    while (!other.startsWith(prefix)) {
      prefix = prefix.substring(0, prefix.lastIndexOf('.', prefix.length() - 2) + 1);
    }
    return prefix;
  }
}
