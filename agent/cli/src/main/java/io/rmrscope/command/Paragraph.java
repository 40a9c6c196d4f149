package io.rmrscope.command;

import io.rmrscope.text.Printable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** Sets prose in lines that are easy to read. A long name is never split. */
public final class Paragraph {
  /** The columns that all text for a terminal keeps within. */
  public static final int WIDTH = 100;

  private Paragraph() {}

  public static void print(PrintWriter out, String lead, String text) {
    lines(lead, text, WIDTH).forEach(out::println);
  }

  /** Starts the first line with {@code lead}, and indents the others to match. */
  public static List<String> lines(String lead, String text, int maxWidth) {
    List<String> lines = new ArrayList<>();
    StringBuilder line = new StringBuilder(lead);
    for (String word : Printable.of(text).split(" ", -1)) {
      boolean fits = TextTable.width(line + word) <= Math.min(maxWidth, WIDTH);
      if (!fits && line.length() > lead.length()) {
        lines.add(line.toString().stripTrailing());
        line = new StringBuilder(" ".repeat(lead.length()));
      }
      line.append(word).append(' ');
    }
    lines.add(line.toString().stripTrailing());
    return lines;
  }
}
