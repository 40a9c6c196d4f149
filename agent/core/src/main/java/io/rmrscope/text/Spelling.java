package io.rmrscope.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Finds what a user meant to type. */
public final class Spelling {
  private Spelling() {}

  /** The choice that is fewest edits from {@code typed}, ignoring case. There must be one. */
  public static String nearest(String typed, Collection<String> choices) {
    String word = typed.substring(0, Math.min(typed.length(), 64)).toLowerCase(Locale.ROOT);
    return choices.stream()
        .min(Comparator.comparingInt(choice -> distance(word, choice.toLowerCase(Locale.ROOT))))
        .orElseThrow();
  }

  /** Edit distance in half steps. Swapped neighbours and a wrong ending are the cheap slips. */
  private static int distance(String a, String b) {
    if (Math.min(a.length(), b.length()) >= 3 && (a.startsWith(b) || b.startsWith(a))) {
      return Math.min(3, Math.abs(a.length() - b.length()));
    }
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = 2 * (i + j);
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 2);
        cost[i][j] = Math.min(replace, 2 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
