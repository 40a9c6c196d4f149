package io.rmrscope.agent;

import io.rmrscope.log.Notices;
import io.rmrscope.naming.Callers;
import io.rmrscope.naming.Trail;
import io.rmrscope.probe.Host;
import io.rmrscope.probe.Origin;
import io.rmrscope.probe.Pinning;
import io.rmrscope.record.Places;
import io.rmrscope.threads.AgentThreads;
import io.rmrscope.weave.Weaver;
import org.jspecify.annotations.Nullable;

/** Answers the probes' questions from the weaver and the places. */
final class ProbeHost implements Host {
  private final Weaver weaver;
  private final Callers callers;
  private final Places places;
  private final Notices notices;

  /** Weaves, once, a class of lock that loaded without the weaver seeing it for what it is. */
  private final ClassValue<Boolean> checked =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          weaver.ensureWoven(type);
          return true;
        }
      };

  ProbeHost(Weaver weaver, Callers callers, Places places, Notices notices) {
    this.weaver = weaver;
    this.callers = callers;
    this.places = places;
    this.notices = notices;
  }

  @Override
  public Origin madeAt(Object lock) {
    Pinning.pin();
    try {
      boolean unused = checked.get(lock.getClass());
      return places.of(lock, true);
    } finally {
      Pinning.unpin();
    }
  }

  @Override
  public Origin usedAt(Object lock) {
    Pinning.pin();
    try {
      return places.of(lock, false);
    } finally {
      Pinning.unpin();
    }
  }

  @Override
  public Origin waitedAt(Object lock) {
    Pinning.pin();
    try {
      return places.of(Trail.takeInside(lock, callers));
    } finally {
      Pinning.unpin();
    }
  }

  @Override
  public void catchUp() {
    weaver.catchUp();
  }

  @Override
  public @Nullable String ownerField(Class<?> type) {
    return weaver.woven.ownerField(type);
  }

  @Override
  public boolean isAgentThread(Thread thread) {
    return AgentThreads.contains(thread);
  }

  @Override
  public void failed(Throwable cause) {
    StackTraceElement[] stack = cause.getStackTrace();
    String where = stack.length == 0 ? "" : " at " + stack[0];
    notices.error("tracing is off after a fault in the agent: " + cause + where);
  }
}
