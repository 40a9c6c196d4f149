package io.rmrscope.top;

import io.rmrscope.report.BadReportException;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jline.terminal.Attributes;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStyle;
import org.jline.utils.Display;
import org.jline.utils.InfoCmp.Capability;
import org.jline.utils.NonBlockingReader;
import org.jline.utils.Signals;
import org.jspecify.annotations.Nullable;

/** {@code top} on a terminal. Fetching has its own thread, so keys work when the agent hangs. */
final class FullScreen {
  private static final String KEYS = " q quit   < > sort   t whole run or last interval";
  private static final long KEY_MILLIS = 100;

  private final Terminal terminal;
  private final Display display;
  private final Feed feed;
  private final AtomicBoolean stale = new AtomicBoolean(true);
  private volatile @Nullable String trouble;
  private volatile boolean quit;
  private Column sort;
  private boolean wholeRun;
  private int width;
  private int height;

  FullScreen(Terminal terminal, Feed feed, Column sort, boolean wholeRun) {
    this.terminal = terminal;
    this.display = new Display(terminal, true);
    this.feed = feed;
    this.sort = sort;
    this.wholeRun = wholeRun;
  }

  /** Runs until the user quits, and leaves the terminal as it was, even after a {@code kill}. */
  void run(long intervalMillis) throws IOException {
    terminal.handle(Terminal.Signal.INT, signal -> quit = true);
    // A shutdown hook would be too late: JLine's own closes the terminal.
    Signals.register("TERM", () -> quit = true);
    terminal.handle(Terminal.Signal.WINCH, signal -> stale.set(true));
    Attributes original = terminal.enterRawMode();
    ScheduledExecutorService fetcher = Executors.newSingleThreadScheduledExecutor();
    try {
      terminal.puts(Capability.enter_ca_mode);
      terminal.puts(Capability.cursor_invisible);
      var fetching =
          fetcher.scheduleWithFixedDelay(
              this::refresh, intervalMillis, intervalMillis, TimeUnit.MILLISECONDS);
      while (!quit && !fetching.isDone()) {
        if (stale.getAndSet(false)) {
          draw();
        }
        press(terminal.reader().read(KEY_MILLIS));
      }
    } finally {
      fetcher.shutdownNow();
      restore(original);
    }
  }

  private void refresh() {
    try {
      feed.refresh();
      trouble = null;
    } catch (BadReportException e) {
      trouble = " Old figures. Still trying " + Printable.of(String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      trouble = " Old figures. " + Printable.of(e.toString());
    }
    stale.set(true);
  }

  private void press(int key) {
    switch (key) {
      case 'q', 'Q', 3, NonBlockingReader.EOF -> quit = true;
      case '<', ',' -> sort = sort.shifted(-1);
      case '>', '.' -> sort = sort.shifted(1);
      case 't' -> wholeRun = !wholeRun;
      default -> {
        return;
      }
    }
    stale.set(true);
  }

  private void draw() {
    Size size = terminal.getSize();
    // A container's terminal may have no size.
    int columns = size.getColumns() > 0 ? size.getColumns() : 80;
    int rows = size.getRows() > 0 ? size.getRows() : 24;
    if (columns != width || rows != height) {
      width = columns;
      height = rows;
      display.clear();
      display.resize(Size.of(width, height));
    }
    List<AttributedString> lines = new ArrayList<>();
    for (String line : feed.frame(wholeRun, sort).lines(width - 1, height - 1)) {
      lines.add(new AttributedString(line));
    }
    while (lines.size() < height - 1) {
      lines.add(AttributedString.EMPTY);
    }
    String status = trouble;
    lines.add(
        new AttributedString((status == null ? KEYS : status) + " ", AttributedStyle.INVERSE));
    lines.replaceAll(line -> line.columnSubSequence(0, width - 1));
    display.update(lines, 0);
  }

  private void restore(Attributes original) {
    terminal.puts(Capability.exit_ca_mode);
    terminal.puts(Capability.cursor_normal);
    terminal.flush();
    terminal.setAttributes(original);
  }
}
