package io.rmrscope.record;

import io.rmrscope.report.Blame;
import io.rmrscope.report.Share;
import io.rmrscope.sites.HoldSites;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;

/** Shares out an entry's measured time waited as its recorders' samples say. For one report. */
final class EntryBlame {
  /** Looks that saw less than half of the time do not say who held the lock in the rest. */
  private static final double MAX_SCALE = 2;

  private static final int INSTANCES = 3;

  private final Function<SiteRecorder, String> names;
  private final Map<List<Object>, Share> holders = new HashMap<>();
  private final Map<List<Object>, Share> waiters = new HashMap<>();
  private final Map<Integer, Blame.Instance> instances = new HashMap<>();
  private long instanceCount;
  private long seenNanos;
  private long holderStacks;

  EntryBlame(Function<SiteRecorder, String> names) {
    this.names = names;
  }

  /** The holders' stacks whose sites are yet to be found. */
  static List<StackTable.Row> withoutSite(SiteRecorder recorder) {
    BlameSamples samples = recorder.samples;
    if (samples == null) {
      return List.of();
    }
    synchronized (samples) {
      return samples.holders.rows().stream().filter(row -> !row.siteSought).toList();
    }
  }

  /** A row that has lost frames may have lost the end of its chain. */
  static void findSite(StackTable.Row row, SiteRecorder recorder, HoldSites sites) {
    HolderStack holder = Objects.requireNonNull(row.holder);
    int own = holder.ownFrames() - (holder.frames().size() - row.frames.size());
    boolean hasEnd = own > 1 || row.frames.equals(holder.frames());
    HoldSites.Subject lock = (hasEnd ? holder.holds() : recorder).subject();
    if (lock != null) {
      row.siteSought = true;
      row.site = sites.siteOf(hasEnd ? row.frames.subList(0, own) : row.frames, lock);
    }
  }

  void add(SiteRecorder recorder) {
    instanceCount += recorder.instances;
    BlameSamples samples = recorder.samples;
    if (samples == null) {
      return;
    }
    Map<StackTable.Row, Long> held = new HashMap<>();
    synchronized (samples) {
      // The stacks so far stand for all the time in which the lock was seen to be held.
      long heldNanos = samples.seenNanos - samples.handOverNanos;
      LongUnaryOperator ofHeld = stretch(samples.chargedNanos, heldNanos);
      samples.holders.rows().forEach(row -> held.put(row, ofHeld.applyAsLong(row.nanos)));
      long unknown =
          samples.chargedNanos == 0 ? heldNanos : ofHeld.applyAsLong(samples.unknownNanos);
      add(holders, Share.of(Share.Kind.HAND_OVER, samples.handOverNanos));
      add(holders, Share.of(Share.Kind.UNKNOWN, unknown));
      add(
          holders,
          Share.of(Share.Kind.OVERFLOW, ofHeld.applyAsLong(samples.holders.overflowNanos)));
      holderStacks += samples.holderStacks;

      LongUnaryOperator ofSeen = stretch(samples.waiters.nanos(), Math.max(1, samples.seenNanos));
      for (StackTable.Row row : samples.waiters.rows()) {
        add(waiters, Share.of(ofSeen.applyAsLong(row.nanos), row.thread, row.frames));
      }
      add(
          waiters,
          Share.of(Share.Kind.OVERFLOW, ofSeen.applyAsLong(samples.waiters.overflowNanos)));
      for (InstanceTable.Instance instance : samples.instances.instances) {
        instances.merge(
            instance.hash,
            new Blame.Instance(instance.nanos, instance.label()),
            (a, b) -> new Blame.Instance(a.waitedNanos() + b.waitedNanos(), a.label()));
      }
      seenNanos += samples.seenNanos;
    }
    held.forEach((row, nanos) -> add(holders, shareOf(row, nanos))); // A name may take a while.
  }

  private static LongUnaryOperator stretch(long from, long to) {
    return nanos -> from == 0 ? 0 : (long) ((double) nanos * (double) to / (double) from);
  }

  private Share shareOf(StackTable.Row row, long nanos) {
    return new Share(
        nanos,
        Share.Kind.CODE,
        row.frames,
        row.thread,
        row.site,
        Objects.requireNonNull(row.holder).via().stream().map(names).toList());
  }

  private static void add(Map<List<Object>, Share> shares, Share share) {
    if (share.nanos() > 0) {
      shares.merge(
          List.of(share.kind(), share.stack()),
          share,
          (a, b) -> a.withNanos(a.nanos() + b.nanos()));
    }
  }

  Blame toReport(long waitedNanos, long signalledNanos) {
    List<Share> waiting = scaled(waiters, waitedNanos, Double.MAX_VALUE);
    long notified =
        waiting.stream()
            .filter(share -> !share.stack().isEmpty())
            .filter(share -> share.stack().get(0).startsWith("java.lang.Object.wait"))
            .mapToLong(Share::nanos)
            .sum();
    double scale = scale(waitedNanos);
    return new Blame(
        scaled(holders, waitedNanos, MAX_SCALE),
        waiting,
        instances.values().stream()
            .map(
                each ->
                    new Blame.Instance((long) (scale * (double) each.waitedNanos()), each.label()))
            .sorted(Comparator.comparingLong(Blame.Instance::waitedNanos).reversed())
            .limit(INSTANCES)
            .toList(),
        Math.max(instanceCount, instances.size()),
        Math.min(waitedNanos, signalledNanos + notified),
        holderStacks);
  }

  /** Largest first, and adding up to {@code total}. */
  private static List<Share> scaled(Map<List<Object>, Share> sampled, long total, double most) {
    double sum = (double) sampled.values().stream().mapToLong(Share::nanos).sum();
    double scale = sum == 0 ? 0 : Math.min(most, (double) total / sum);
    Map<List<Object>, Share> shares = new HashMap<>();
    sampled.values().forEach(s -> add(shares, s.withNanos((long) (scale * (double) s.nanos()))));
    long rest = total - shares.values().stream().mapToLong(Share::nanos).sum();
    List<Share> sorted = largestFirst(shares);
    boolean onlyRounding = !sorted.isEmpty() && rest <= sorted.size();
    add(shares, onlyRounding ? sorted.get(0).withNanos(rest) : Share.of(Share.Kind.UNKNOWN, rest));
    return largestFirst(shares);
  }

  private static List<Share> largestFirst(Map<List<Object>, Share> shares) {
    return shares.values().stream()
        .sorted(Comparator.comparingLong(Share::nanos).reversed())
        .toList();
  }

  private double scale(long total) {
    return seenNanos == 0 ? 0 : Math.min(MAX_SCALE, (double) total / (double) seenNanos);
  }
}
