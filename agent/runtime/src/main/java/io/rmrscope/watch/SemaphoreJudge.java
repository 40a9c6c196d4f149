package io.rmrscope.watch;

import io.rmrscope.naming.StackText;
import io.rmrscope.probe.Wait;
import io.rmrscope.record.SiteRecorder;
import io.rmrscope.sites.HoldSites;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Decides what a semaphore is for where its making was not seen, as after an attach, and no thread
 * has been seen to give a permit back. It limits something if its waiter's method also releases.
 */
final class SemaphoreJudge {
  private final HoldSites sites;
  private final StackBudget stacks;

  /** Each is judged once. The recorders are bounded in number. */
  private final Set<SiteRecorder> judged = new HashSet<>();

  SemaphoreJudge(HoldSites sites, StackBudget stacks) {
    this.sites = sites;
    this.stacks = stacks;
  }

  /** Takes an open wait of a recorder that is not reported. */
  void consider(SiteRecorder recorder, Wait wait) {
    if (judged.contains(recorder)) {
      return;
    } else if (wait.stack == null && stacks.hasCredit()) {
      StackTraceElement[] stack = stacks.of(wait.thread);
      wait.stack = wait.isOpen() ? stack : null;
    }
    StackTraceElement[] stack = wait.stackTrace();
    List<String> waiter = stack == null ? List.of() : StackText.ofWaiter(stack);
    if (!waiter.isEmpty() && sites.knows(waiter)) {
      judged.add(recorder);
      if (sites.releasesItsPermit(waiter)) {
        recorder.limits();
      }
    }
  }
}
