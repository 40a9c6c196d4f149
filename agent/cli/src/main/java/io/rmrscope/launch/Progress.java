package io.rmrscope.launch;

import io.rmrscope.text.Printable;
import java.io.Console;
import java.io.PrintWriter;

/** Shows which run of how many is going: a bar on a terminal, and a line a run anywhere else. */
public final class Progress {
  private static final int BAR = 16;
  private static final int WIDTH = 79;

  private final PrintWriter err;
  private final int total;
  private final boolean live = isTerminal();
  private final long start = System.nanoTime();
  private int done = -1;
  private long runStart;
  private String what = "";
  private String step = "";

  public Progress(PrintWriter err, int total) {
    this.err = err;
    this.total = total;
  }

  /** The next run begins. */
  public void next(String description) {
    done++;
    runStart = System.nanoTime();
    what = Printable.of(description);
    step = "";
    if (live) {
      tick();
    } else {
      err.println(status());
    }
  }

  /** The run has come to this part. Only the bar shows it. */
  public void step(String name) {
    step = ", " + name;
    tick();
  }

  /** Prints a line about the run that has just ended. */
  public void note(String line) {
    clear();
    err.println((live ? what + ": " : "  ") + Printable.of(line));
  }

  /** Redraws the bar. */
  void tick() {
    if (live) {
      int filled = (int) ((long) BAR * done / total);
      draw("#".repeat(filled) + ".".repeat(BAR - filled) + " " + status());
    }
  }

  /** Takes the bar away, so that something else can be printed. */
  void clear() {
    if (live) {
      draw("");
    }
  }

  private void draw(String line) {
    err.print("\r" + (line + " ".repeat(WIDTH)).substring(0, WIDTH) + "\r");
    err.flush();
  }

  private String status() {
    String status = "[" + (done + 1) + "/" + total + "] " + what + step;
    if (done == 0) {
      return live ? status + ", " + clock(System.nanoTime() - start) : status;
    }
    long each = (runStart - start) / done;
    long left = each * (total - done) - Math.min(each, System.nanoTime() - runStart);
    return status + ", about " + clock(left) + " left";
  }

  private static String clock(long nanos) {
    long seconds = Math.round((double) nanos / 1e9);
    return seconds < 100 ? seconds + " s" : Math.round((double) seconds / 60) + " min";
  }

  /** Some JDKs have a console even in a pipe, and say so by a method that JDK 17 lacks. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException e) {
      return true;
    }
  }
}
