package io.rmrscope.watch;

import io.rmrscope.naming.Callers;
import io.rmrscope.naming.MonitorSite;
import io.rmrscope.naming.StackText;
import io.rmrscope.record.LockAccount;
import io.rmrscope.record.Places;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the account of a monitor from the stack of a thread that is blocked on it. */
record MonitorNaming(Places places, Callers callers, Supplier<Class<?>[]> loaded) {
  /** Null for a monitor of the agent's own. */
  @Nullable LockAccount accountOf(@Nullable String monitorClass, StackTraceElement[] stack) {
    MonitorSite site = MonitorSite.of(monitorClass, stack, callers, loaded);
    return site == null ? null : places.monitorAccount(site);
  }

  /** The stack also shows where threads wait, which may be all that is ever seen of brief waits. */
  void name(Monitor monitor, StackTraceElement[] stack, String thread) {
    LockAccount account = accountOf(monitor.className, stack);
    monitor.account = account;
    monitor.ignored = account == null;
    if (account != null && !account.ignored && !account.samples().hasWaiter()) {
      account.samples().waitedAt(StackText.ofWaiter(stack), thread);
    }
  }

  /** For waits that were over before a stack could be taken. */
  @Nullable LockAccount accountOfClass(@Nullable String monitorClass) {
    return accountOf(monitorClass, new StackTraceElement[0]);
  }
}
