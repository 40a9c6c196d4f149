package io.rmrscope.watch;

import io.rmrscope.naming.Callers;
import io.rmrscope.naming.MonitorSite;
import io.rmrscope.naming.StackText;
import io.rmrscope.record.LockSites;
import io.rmrscope.record.SiteRecorder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the recorder of a monitor from the stack of a thread that is blocked on it. */
record MonitorNaming(LockSites lockSites, Callers callers, Supplier<Class<?>[]> loaded) {
  /** Null for a monitor of the agent's own. */
  @Nullable SiteRecorder recorderOf(@Nullable String monitorClass, StackTraceElement[] stack) {
    MonitorSite site = MonitorSite.of(monitorClass, stack, callers, loaded);
    return site == null ? null : lockSites.monitorRecorder(site);
  }

  /** The stack also shows where threads wait, which may be all that is ever seen of brief waits. */
  void name(Monitor monitor, StackTraceElement[] stack, String thread) {
    SiteRecorder recorder = recorderOf(monitor.className, stack);
    monitor.recorder = recorder;
    monitor.ignored = recorder == null;
    if (recorder != null && !recorder.ignored && !recorder.samples().hasWaiter()) {
      recorder.samples().waitedAt(StackText.ofWaiter(stack), thread);
    }
  }

  /** For waits that were over before a stack could be taken. */
  @Nullable SiteRecorder recorderOfClass(@Nullable String monitorClass) {
    return recorderOf(monitorClass, new StackTraceElement[0]);
  }
}
