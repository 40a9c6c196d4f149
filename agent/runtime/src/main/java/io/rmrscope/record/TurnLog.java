package io.rmrscope.record;

import io.rmrscope.report.Turns;
import io.rmrscope.report.Turns.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The rounds of one lock whose algorithms take turns. Only the collector touches it.
 *
 * <p>A turn's sample has what happened in its time, whichever of the lock's entries that went to.
 * So a wait that outlasts a turn is shared out, and no turn is credited with another's passages.
 */
final class TurnLog {
  private static final int MAX_ROUNDS = 128;

  /** What has happened since the last turn began to count. The lock's entries add to it. */
  OpenSlice open = new OpenSlice();

  private final String lock;
  private final List<String> labels;
  private final boolean knowsAcquisitions;

  /** This round's samples so far, by side. */
  private final @Nullable Sample[] round;

  /** Each is {@link #joined} rounds, but for the last, which has {@link #inLast}. */
  private List<List<Sample>> rounds = new ArrayList<>();

  private int joined = 1;
  private int inLast = 1;

  /** False until a turn has been seen to begin. */
  private boolean counting;

  private long since;

  TurnLog(String lock, List<String> labels, boolean knowsAcquisitions) {
    this.lock = lock;
    this.labels = List.copyOf(labels);
    this.knowsAcquisitions = knowsAcquisitions;
    round = new Sample[labels.size()];
  }

  void beginTurn(long now) {
    open = new OpenSlice();
    since = now;
    counting = true;
  }

  void endTurn(int side, boolean lastOfRound, long now) {
    round[side] = counting ? open.toTurn(Math.max(1, now - since), knowsAcquisitions) : null;
    counting = false;
    if (lastOfRound) {
      List<Sample> samples = Arrays.stream(round).filter(Objects::nonNull).toList();
      Arrays.fill(round, null);
      if (samples.size() == round.length && !samples.stream().allMatch(TurnLog::isIdle)) {
        add(samples);
      }
    }
  }

  /** A last round that is still shorter than the others would count as much, so it is left out. */
  Turns toReport(long turnNanos, String pattern) {
    int whole = rounds.size() - (inLast < joined ? 1 : 0);
    return new Turns(lock, labels, turnNanos, List.copyOf(rounds.subList(0, whole)), pattern);
  }

  private static boolean isIdle(Sample sample) {
    return sample.waitedNanos() == 0 && Objects.requireNonNullElse(sample.acquisitions(), 0L) == 0;
  }

  private void add(List<Sample> samples) {
    if (inLast == joined && rounds.size() == MAX_ROUNDS) {
      List<List<Sample>> fewer = new ArrayList<>();
      for (int i = 0; i < MAX_ROUNDS; i += 2) {
        fewer.add(join(rounds.get(i), rounds.get(i + 1)));
      }
      rounds = fewer;
      joined *= 2;
      inLast = joined;
    }
    if (inLast == joined) {
      rounds.add(samples);
      inLast = 1;
    } else {
      rounds.set(rounds.size() - 1, join(rounds.get(rounds.size() - 1), samples));
      inLast++;
    }
  }

  private static List<Sample> join(List<Sample> earlier, List<Sample> later) {
    List<Sample> both = new ArrayList<>();
    for (int side = 0; side < earlier.size(); side++) {
      both.add(join(earlier.get(side), later.get(side)));
    }
    return List.copyOf(both);
  }

  /** Its percentiles are the means of the two turns', weighted by their acquisitions. */
  private static Sample join(Sample a, Sample b) {
    long inA = Objects.requireNonNullElse(a.acquisitions(), 0L);
    long inB = Objects.requireNonNullElse(b.acquisitions(), 0L);
    double shareOfB = (double) inB / (double) Math.max(1, inA + inB);
    return new Sample(
        a.nanos() + b.nanos(),
        a.acquisitions() == null ? null : inA + inB,
        a.waitedNanos() + b.waitedNanos(),
        between(a.waitP99Nanos(), b.waitP99Nanos(), shareOfB),
        between(a.holdP50Nanos(), b.holdP50Nanos(), shareOfB));
  }

  private static @Nullable Long between(@Nullable Long a, @Nullable Long b, double shareOfB) {
    if (a == null || b == null) {
      return a == null ? b : a;
    }
    return a + Math.round((double) (b - a) * shareOfB);
  }
}
