package io.rmrscope.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The estimated time that an entry's mean passage spends moving cache lines.
 *
 * @param falseSharingNanos the part of it that parting the {@code pairs} would save
 * @param pairs the variables that were seen to share a line, most often first
 */
public record Transfers(double nanos, double falseSharingNanos, List<Pair> pairs) {

  /**
   * A variable of this entry's, and another in the same line that took the line from it.
   *
   * @param passages how many traced passages it happened in
   */
  public record Pair(
      String variable, String otherLock, String otherVariable, Between between, long passages) {

    private Pair times(long count) {
      return new Pair(variable, otherLock, otherVariable, between, count);
    }
  }

  /** What the two variables of a pair are. */
  public enum Between {
    /** In two objects that lie side by side. */
    OBJECTS,
    /** Of one object. */
    FIELDS,
    /** Of one array. */
    ELEMENTS;

    /** The name in the report. */
    public String id() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The time that all of an entry's passages spent so, or 0 where that is unknown. */
  public static double totalNanos(LockReport lock) {
    Transfers transfers = lock.transfers();
    return transfers == null ? 0 : transfers.nanos * (double) lock.counts().acquisitions();
  }

  /** The mean over these entries, or null unless all those with RMRs have the figure. */
  public static @Nullable Transfers meanOf(List<LockReport> entries) {
    List<LockReport> parts = entries.stream().filter(part -> part.rmr() != null).toList();
    if (parts.isEmpty() || parts.stream().anyMatch(part -> part.transfers() == null)) {
      return null;
    }
    return new Transfers(
        mean(parts, Transfers::nanos),
        mean(parts, Transfers::falseSharingNanos),
        added(parts.stream().flatMap(part -> of(part).pairs.stream()).toList()));
  }

  /** The mean over this many passages of its own, and that many of the other's. */
  Transfers mean(long passages, Transfers other, long otherPassages) {
    double share = (double) otherPassages / Math.max(1, (double) passages + (double) otherPassages);
    return new Transfers(
        nanos + share * (other.nanos - nanos),
        falseSharingNanos + share * (other.falseSharingNanos - falseSharingNanos),
        added(Stream.concat(pairs.stream(), other.pairs.stream()).toList()));
  }

  /** The mean over the passages that came between two reports of one run. */
  public static @Nullable Transfers between(LockReport then, LockReport now) {
    if (now.transfers() == null || then.transfers() == null) {
      return now.transfers();
    }
    return new Transfers(
        gain(then, now, Transfers::nanos),
        gain(then, now, Transfers::falseSharingNanos),
        of(now).pairs);
  }

  /** Joins the pairs that differ only in their counts, and puts the most frequent first. */
  public static List<Pair> added(List<Pair> pairs) {
    Map<Pair, Long> counts = new LinkedHashMap<>();
    pairs.forEach(pair -> counts.merge(pair.times(0), pair.passages, Math::addExact));
    return counts.entrySet().stream()
        .map(entry -> entry.getKey().times(entry.getValue()))
        .sorted(Comparator.comparingLong(Pair::passages).reversed())
        .toList();
  }

  private static double mean(List<LockReport> parts, ToDoubleFunction<Transfers> figure) {
    double passages = parts.stream().mapToDouble(p -> (double) p.counts().acquisitions()).sum();
    return parts.stream().mapToDouble(part -> total(part, figure)).sum() / Math.max(1, passages);
  }

  private static double gain(LockReport then, LockReport now, ToDoubleFunction<Transfers> figure) {
    long passages = now.counts().acquisitions() - then.counts().acquisitions();
    double nanos = total(now, figure) - total(then, figure);
    return passages <= 0 ? 0 : Math.max(0, nanos) / (double) passages;
  }

  private static double total(LockReport lock, ToDoubleFunction<Transfers> figure) {
    return figure.applyAsDouble(of(lock)) * (double) lock.counts().acquisitions();
  }

  private static Transfers of(LockReport lock) {
    return Objects.requireNonNull(lock.transfers());
  }
}
