package io.rmrscope.watch;

import io.rmrscope.naming.StackText;
import io.rmrscope.probe.LiveThreads;
import io.rmrscope.probe.Wait;
import io.rmrscope.record.LockAccount;
import io.rmrscope.report.Hang;
import io.rmrscope.threads.ThreadNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Describes the threads of a hang, with stacks that it renews only now and then. */
final class HangWitness {
  private static final int MAX_HOLDERS = 16;
  private static final int MAX_WAITERS = 16;
  private static final int MAX_LOCKS = 32;
  private static final long RENEW_NANOS = 5_000_000_000L;

  /** The first few threads of a hang get a stack even if stacks have used up their time. */
  private static final int SURE_OF_A_STACK = 4;

  private final StackBudget budget;
  private final Map<Thread, Taken> stacks = new IdentityHashMap<>();

  private record Taken(List<String> frames, @Nullable Wait in, long at) {}

  HangWitness(StackBudget budget) {
    this.budget = budget;
  }

  FoundHang describe(Hang.Kind kind, List<Standstill> locks, Look look, long now) {
    Map<Thread, List<LockAccount>> holders = new IdentityHashMap<>();
    List<Thread> listed = new ArrayList<>();
    for (Standstill each : locks) {
      for (Thread thread : each.holdingThreads()) {
        if (!holders.containsKey(thread) && listed.size() < MAX_HOLDERS) {
          listed.add(thread);
        }
        holders.computeIfAbsent(thread, unused -> new ArrayList<>()).add(each.lock.account());
      }
    }
    List<Wait> waits = locks.stream().flatMap(each -> each.lock.waits.stream()).toList();
    waits.stream()
        .filter(wait -> wait.isOpen() && !holders.containsKey(wait.thread))
        .sorted(Comparator.comparingLong(Wait::since))
        .limit(MAX_WAITERS)
        .forEach(wait -> listed.add(wait.thread));
    List<FoundHang.Party> parties = new ArrayList<>();
    for (Thread thread : listed) {
      Wait wait = look.waitOf(thread);
      parties.add(
          new FoundHang.Party(
              ThreadNames.of(thread),
              holders.getOrDefault(thread, List.of()),
              wait == null ? null : WaitedLock.accountOf(wait),
              thread.getState(),
              LiveThreads.isVirtual(thread),
              stackOf(thread, wait, parties.size() < SURE_OF_A_STACK, now)));
    }
    return new FoundHang(
        kind,
        locks.stream().limit(MAX_LOCKS).map(each -> each.lock.account()).toList(),
        locks.stream().mapToLong(each -> each.nanos).max().orElse(0),
        waits.size(),
        parties);
  }

  /** A thread that is in the same wait as before has the same stack. */
  private List<String> stackOf(Thread thread, @Nullable Wait wait, boolean needed, long now) {
    Taken taken = stacks.get(thread);
    if (taken != null
        && (wait != null
            ? taken.in == wait
            : taken.in == null && now - taken.at < RENEW_NANOS / 2)) {
      stacks.put(thread, wait == null ? taken : new Taken(taken.frames, wait, now));
    } else if (budget.hasCredit() || (needed && taken == null)) {
      StackTraceElement[] trace = budget.of(thread);
      taken =
          new Taken(
              wait == null ? StackText.ofHolder(trace) : StackText.ofWaiter(trace), wait, now);
      stacks.put(thread, taken);
    }
    return taken == null ? List.of() : taken.frames;
  }

  void forgetOld(long now) {
    stacks.values().removeIf(taken -> now - taken.at > RENEW_NANOS);
  }
}
