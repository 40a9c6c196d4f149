package io.rmrscope.watch;

import io.rmrscope.naming.StackText;
import io.rmrscope.probe.LiveThreads;
import io.rmrscope.probe.ThreadViews;
import io.rmrscope.probe.Wait;
import io.rmrscope.record.SiteRecorder;
import io.rmrscope.report.Hang;
import io.rmrscope.threads.ThreadNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Describes the threads of a hang, with stacks that it renews only now and then. */
final class HangWitness {
  private static final int MAX_HOLDERS = 16;
  private static final int MAX_WAITERS = 16;
  private static final int MAX_LOCKS = 32;
  private static final long RENEW_NANOS = 2_000_000_000L;

  private final StackBudget budget;
  private final IdentityHashMap<Thread, Taken> stacks = new IdentityHashMap<>();

  private final IdentityHashMap<Thread, Long> listedAt = new IdentityHashMap<>();

  private record Taken(List<String> frames, @Nullable Wait in, long at) {}

  HangWitness(StackBudget budget) {
    this.budget = budget;
  }

  FoundHang describe(Hang.Kind kind, List<Standstill> locks, Look look, long now) {
    IdentityHashMap<Thread, List<SiteRecorder>> holders = new IdentityHashMap<>();
    List<Thread> listed = new ArrayList<>();
    for (Standstill each : locks) {
      for (Thread thread : each.holdingThreads()) {
        if (!holders.containsKey(thread) && listed.size() < MAX_HOLDERS) {
          listed.add(thread);
        }
        holders.computeIfAbsent(thread, unused -> new ArrayList<>()).add(each.lock.recorder());
      }
    }
    List<Wait> waits = locks.stream().flatMap(each -> each.lock.waits.stream()).toList();
    waits.stream()
        .filter(wait -> wait.isOpen() && !holders.containsKey(wait.thread))
        .sorted(Comparator.comparingLong(Wait::since))
        .limit(MAX_WAITERS)
        .forEach(wait -> listed.add(wait.thread));
    renewStacks(listed, look, now);
    List<FoundHang.Party> parties = new ArrayList<>();
    for (Thread thread : listed) {
      Wait wait = look.waitOf(thread);
      parties.add(
          new FoundHang.Party(
              ThreadNames.of(thread),
              holders.getOrDefault(thread, List.of()),
              wait == null ? null : WaitedLock.recorderOf(wait),
              ThreadViews.stateOf(thread),
              LiveThreads.isVirtual(thread),
              Objects.requireNonNull(stacks.get(thread)).frames));
    }
    return new FoundHang(
        kind,
        locks.stream().limit(MAX_LOCKS).map(each -> each.lock.recorder()).toList(),
        locks.stream().mapToLong(each -> each.nanos).max().orElse(0),
        waits.size(),
        parties);
  }

  /** A thread that is in the same wait has the same stack. Each gets a first whatever it costs. */
  private void renewStacks(List<Thread> threads, Look look, long now) {
    List<Thread> stale = new ArrayList<>();
    for (Thread thread : threads) {
      Taken taken = stacks.get(thread);
      Wait wait = look.waitOf(thread);
      boolean mayHaveMoved =
          taken != null && (wait == null || taken.in != wait) && now - taken.at > RENEW_NANOS;
      if (taken == null || (mayHaveMoved && budget.hasCredit())) {
        stale.add(thread);
      }
      listedAt.put(thread, now);
    }
    budget
        .of(stale)
        .forEach(
            (thread, trace) -> {
              Wait wait = look.waitOf(thread);
              List<String> frames =
                  wait == null ? StackText.ofHolder(trace) : StackText.ofWaiter(trace);
              stacks.put(thread, new Taken(frames, wait, now));
            });
  }

  /** Forgets the threads that were in no hang at the check that was made {@code now}. */
  void forgetOthers(long now) {
    listedAt.values().removeIf(at -> at != now);
    stacks.keySet().removeIf(thread -> !listedAt.containsKey(thread));
  }
}
