package io.rmrscope.log;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * What the agent has to say about its own work. Each text is kept once for the report and logged
 * once. Adding one never waits, so it is safe inside a probe or a class-file transformer.
 */
public final class Notices {
  private static final int LIMIT = 100;

  private final ConcurrentLinkedQueue<String> kept = new ConcurrentLinkedQueue<>();
  private final ConcurrentLinkedQueue<String> unlogged = new ConcurrentLinkedQueue<>();
  private final AtomicInteger distinct = new AtomicInteger();
  private final AtomicLong errors = new AtomicLong();

  public void add(String text) {
    if (distinct.get() <= LIMIT && !kept.contains(text) && distinct.incrementAndGet() <= LIMIT) {
      kept.add(text);
      unlogged.add(text);
    }
  }

  /** Adds a notice of something that went wrong. */
  public void error(String text) {
    errors.incrementAndGet();
    add(text);
  }

  public long errors() {
    return errors.get();
  }

  public List<String> all() {
    List<String> all = new ArrayList<>(kept);
    if (distinct.get() > LIMIT) {
      all.add("there were more than these " + LIMIT + " notices");
    }
    return all;
  }

  /** Logs what has been added since the last call. */
  public void log() {
    for (String text = unlogged.poll(); text != null; text = unlogged.poll()) {
      Log.get().warn("{}", text);
    }
  }
}
