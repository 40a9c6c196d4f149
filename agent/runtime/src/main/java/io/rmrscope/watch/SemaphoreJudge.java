package io.rmrscope.watch;

import io.rmrscope.naming.Namer;
import io.rmrscope.naming.StackText;
import io.rmrscope.probe.Wait;
import io.rmrscope.record.LockAccount;
import io.rmrscope.sites.HoldSites;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Decides what a semaphore is for where its making was not seen, as after an attach, and no thread
 * has been seen to give a permit back. It limits something if its waiter's method also releases.
 */
final class SemaphoreJudge {
  private final HoldSites sites;
  private final Namer namer;
  private final StackBudget stacks;

  /** Each is judged once. The accounts are bounded in number. */
  private final Set<LockAccount> judged = new HashSet<>();

  private final Map<LockAccount, Case> pending = new HashMap<>();

  private record Case(List<String> waiter, Namer.Unnamed reading) {}

  SemaphoreJudge(HoldSites sites, Namer namer, StackBudget stacks) {
    this.sites = sites;
    this.namer = namer;
    this.stacks = stacks;
  }

  /** Takes an open wait of an account that is not reported. */
  void consider(LockAccount account, Wait wait) {
    if (judged.contains(account) || !stacks.hasCredit()) {
      return;
    }
    List<String> waiter = StackText.ofWaiter(stacks.of(wait.thread));
    if (wait.isOpen()) {
      judged.add(account);
      Namer.Unnamed reading = sites.reading(waiter);
      pending.put(account, new Case(waiter, reading));
      namer.add(reading);
      namer.start();
    }
  }

  /** Closes the cases whose class files have been read. */
  void decide() {
    pending
        .entrySet()
        .removeIf(
            each -> {
              boolean read = each.getValue().reading.isNamed();
              if (read && sites.releasesItsPermit(each.getValue().waiter)) {
                each.getKey().limits();
              }
              return read;
            });
  }
}
