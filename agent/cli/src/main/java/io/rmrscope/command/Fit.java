package io.rmrscope.command;

import io.rmrscope.text.Unqualified;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Fits printable names into a number of terminal columns. */
public final class Fit {
  private static final String CUT = "..";

  private Fit() {}

  /** Drops the packages, then a container's class, then the middle: owner and field say most. */
  public static String name(String name, int width) {
    String plain = Unqualified.name(name);
    return Stream.of(name, plain)
        .filter(text -> TextTable.width(text) <= width)
        .findFirst()
        .orElseGet(() -> middle(plain.replaceFirst("/[\\w$]+\\.", "/" + CUT), width));
  }

  /** As {@link #name}, but names that would come out alike keep the part in which they differ. */
  public static List<String> names(List<String> names, int width) {
    Map<String, List<String>> alike =
        names.stream().distinct().collect(Collectors.groupingBy(name -> name(name, width)));
    return names.stream()
        .map(name -> apart(name, alike.getOrDefault(name(name, width), List.of()), width))
        .toList();
  }

  private static String apart(String name, List<String> alike, int width) {
    if (alike.size() < 2 || TextTable.width(name) <= width) {
      return name(name, width);
    }
    int differs =
        alike.stream()
            .filter(other -> !other.equals(name))
            .mapToInt(other -> commonPrefix(name, other))
            .min()
            .orElse(0);
    int word = name.lastIndexOf('.', differs - 1) + 1;
    int start = differs - word < width / 4 ? word : name.offsetByCodePoints(differs + 1, -1);
    return start == 0
        ? middle(name, width)
        : CUT + middle(name.substring(start), width - CUT.length());
  }

  private static int commonPrefix(String a, String b) {
    int length = 0;
    while (length < Math.min(a.length() - 1, b.length()) && a.charAt(length) == b.charAt(length)) {
      length++;
    }
    return length;
  }

  private static String middle(String text, int width) {
    if (TextTable.width(text) <= width) {
      return text;
    }
    int room = width - CUT.length();
    String head = head(text, room / 2);
    String tail = reverse(head(reverse(text), room - TextTable.width(head)));
    return head.replaceFirst("\\.+$", "") + CUT + tail.replaceFirst("^\\.+", "");
  }

  private static String head(String text, int width) {
    int end = 0;
    int room = width;
    while (end < text.length()) {
      int next = text.offsetByCodePoints(end, 1);
      room -= TextTable.width(text.substring(end, next));
      if (room < 0) {
        break;
      }
      end = next;
    }
    return text.substring(0, end);
  }

  private static String reverse(String text) {
    return new StringBuilder(text).reverse().toString();
  }
}
