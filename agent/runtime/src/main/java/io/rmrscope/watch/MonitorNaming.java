package io.rmrscope.watch;

import io.rmrscope.naming.Callers;
import io.rmrscope.naming.MonitorSite;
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

  /** For waits that were over before a stack could be taken. */
  @Nullable LockAccount accountOfClass(@Nullable String monitorClass) {
    return accountOf(monitorClass, new StackTraceElement[0]);
  }
}
