package io.rmrscope.command;

import io.rmrscope.text.Printable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Aligned columns for a terminal. Control characters in a cell are spelled out, so any text may go
 * in: {@code new TextTable().left("LOCK").right("WAIT").row(name, wait).toString()}.
 */
public final class TextTable {
  private static final String GAP = "  ";
  private static final int MIN_NAME_WIDTH = 14;

  private final List<String> headings = new ArrayList<>();
  private final List<Boolean> alignedRight = new ArrayList<>();
  private final List<List<String>> rows = new ArrayList<>();

  /** Adds columns of text. */
  public TextTable left(String... names) {
    return columns(names, false);
  }

  /** Adds columns of figures. */
  public TextTable right(String... names) {
    return columns(names, true);
  }

  /** Adds a row, with one cell for each column. */
  public TextTable row(Object... cells) {
    if (cells.length != headings.size()) {
      throw new IllegalArgumentException(cells.length + " cells for " + headings);
    }
    rows.add(Arrays.stream(cells).map(cell -> Printable.of(String.valueOf(cell))).toList());
    return this;
  }

  /** Shortens the names under {@code heading}, as far as it takes to fit the table's width. */
  public TextTable fit(String heading, int width) {
    int column = headings.indexOf(heading);
    List<String> names = rows.stream().map(row -> row.get(column)).toList();
    int longest = names.stream().mapToInt(TextTable::width).max().orElse(0);
    int excess = lines().stream().mapToInt(TextTable::width).max().orElse(0) - width;
    if (excess > 0) {
      List<String> fitted = Fit.names(names, Math.max(MIN_NAME_WIDTH, longest - excess));
      for (int i = 0; i < rows.size(); i++) {
        List<String> cells = new ArrayList<>(rows.get(i));
        cells.set(column, fitted.get(i));
        rows.set(i, cells);
      }
    }
    return this;
  }

  /** The headings, unless all are empty, and then the rows. */
  public List<String> lines() {
    List<List<String>> all = new ArrayList<>(rows);
    if (!headings.stream().allMatch(String::isEmpty)) {
      all.add(0, headings);
    }
    int[] widths = new int[headings.size()];
    for (List<String> row : all) {
      Arrays.setAll(widths, column -> Math.max(widths[column], width(row.get(column))));
    }
    return all.stream().map(row -> line(row, widths)).toList();
  }

  /** The lines, each with its line separator. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    lines().forEach(line -> text.append(line).append(System.lineSeparator()));
    return text.toString();
  }

  /** How many terminal columns printable text takes. */
  public static int width(String text) {
    return text.codePoints().map(TextTable::width).sum();
  }

  private static int width(int c) {
    int type = Character.getType(c);
    if (type == Character.NON_SPACING_MARK
        || type == Character.ENCLOSING_MARK
        || type == Character.FORMAT) {
      return 0;
    }
    boolean eastAsian =
        Character.isIdeographic(c)
            || (c >= 0x2e80 && c <= 0x33ff)
            || (c >= 0xac00 && c <= 0xd7a3)
            || (c >= 0xff01 && c <= 0xff60);
    boolean emoji = c >= 0x1f300 && c <= 0x1faff;
    return eastAsian || emoji ? 2 : 1;
  }

  private TextTable columns(String[] names, boolean right) {
    for (String name : names) {
      headings.add(Printable.of(name));
      alignedRight.add(right);
    }
    return this;
  }

  private String line(List<String> cells, int[] widths) {
    List<String> padded = new ArrayList<>();
    for (int column = 0; column < widths.length; column++) {
      String cell = cells.get(column);
      String padding = " ".repeat(widths[column] - width(cell));
      padded.add(alignedRight.get(column) ? padding + cell : cell + padding);
    }
    return String.join(GAP, padded).stripTrailing();
  }
}
