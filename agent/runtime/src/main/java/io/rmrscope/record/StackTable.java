package io.rmrscope.record;

import io.rmrscope.report.Frames;
import io.rmrscope.report.Share;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Sampled time by stack, in a bounded number of rows. Not thread-safe.
 *
 * <p>When it is full, the smaller rows lose their innermost frames until they run together. So the
 * time of a method that is busy on many lines stays with that method, and a stack that comes late
 * can still grow to be the largest. A row that loses every frame goes to the overflow.
 */
final class StackTable {
  private static final int MAX_ROWS = 64;

  /** It may have this many even when all tables together are out of room. */
  private static final int FEWEST_ROWS = 4;

  long overflowNanos;

  private final AtomicInteger room;
  private Map<List<String>, Row> rows = new HashMap<>();

  static final class Row {
    final List<String> frames;
    final String thread;

    /** Null for a waiter. */
    final @Nullable HolderStack holder;

    long nanos;

    /** Found when a report first needs it. Only the collector touches these. */
    Share.@Nullable Site site;

    boolean siteSought;

    Row(List<String> frames, String thread, @Nullable HolderStack holder) {
      this.frames = frames;
      this.thread = thread;
      this.holder = holder;
    }

    /** How many of its frames are real. */
    int depth() {
      return frames.size() - (frames.get(0).equals(Frames.OMITTED) ? 1 : 0);
    }
  }

  StackTable(AtomicInteger room) {
    this.room = room;
  }

  /** {@code frames} is not empty. */
  void add(List<String> frames, String thread, @Nullable HolderStack holder, long nanos) {
    Row row = rows.get(frames);
    if (row == null) {
      if (rows.size() >= MAX_ROWS || (rows.size() >= FEWEST_ROWS && room.get() <= 0)) {
        shrink();
      }
      row = new Row(frames, thread, holder);
      rows.put(frames, row);
      room.decrementAndGet();
    }
    row.nanos += nanos;
  }

  long nanos() {
    return overflowNanos + rows.values().stream().mapToLong(row -> row.nanos).sum();
  }

  Collection<Row> rows() {
    return rows.values();
  }

  private void shrink() {
    int before = rows.size();
    List<Row> all = new ArrayList<>(rows.values());
    all.sort(Comparator.comparingLong((Row row) -> row.nanos).reversed());
    List<Row> small = all.subList(before / 2, before);
    int depth = small.stream().mapToInt(Row::depth).max().orElse(0);
    Map<List<String>, Row> joined;
    do {
      joined = cutTo(--depth, small);
    } while (joined.size() > before / 4);
    if (depth <= 0) {
      overflowNanos += small.stream().mapToLong(row -> row.nanos).sum();
    }
    for (Row large : all.subList(0, before / 2)) {
      joined.merge(large.frames, large, StackTable::join);
    }
    rows = joined;
    room.addAndGet(before - rows.size());
  }

  /** Copies of the rows, each with no more than its outermost {@code depth} frames. */
  private static Map<List<String>, Row> cutTo(int depth, List<Row> rows) {
    Map<List<String>, Row> cut = new HashMap<>();
    for (int i = 0; depth > 0 && i < rows.size(); i++) {
      Row row = rows.get(i);
      List<String> frames = row.frames;
      if (row.depth() > depth) {
        frames = new ArrayList<>(frames.subList(frames.size() - depth, frames.size()));
        frames.add(0, Frames.OMITTED);
      }
      Row copy = new Row(List.copyOf(frames), row.thread, row.holder);
      cut.merge(copy.frames, join(copy, row), StackTable::join);
    }
    return cut;
  }

  private static Row join(Row into, Row other) {
    into.nanos += other.nanos;
    return into;
  }
}
