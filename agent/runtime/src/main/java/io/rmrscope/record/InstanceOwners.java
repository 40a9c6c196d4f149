package io.rmrscope.record;

import io.rmrscope.naming.Namer;
import io.rmrscope.naming.Names;
import io.rmrscope.probe.Pinning;
import io.rmrscope.probe.Receivers;
import io.rmrscope.probe.Synchronizers;
import io.rmrscope.report.LockReport;
import java.lang.reflect.Field;
import java.util.List;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Tells one instance of a lock from the rest by the object that owns it, such as {@code
 * ConsoleAppender "console"}. A lock does not know its owner, but a waiter has it on its stack.
 */
final class InstanceOwners {
  private static final List<String> NAME_FIELDS = List.of("name", "poolName", "id", "key", "index");
  private static final int MAX_NAME = 80;

  private final Namer namer;

  /** Made by the watcher before it first asks for an owner. */
  private volatile @Nullable Receivers receivers;

  InstanceOwners(Namer namer) {
    this.namer = namer;
  }

  /** Has the next thread that waits for this instance look for its owner. For the watcher. */
  void ask(SiteRecorder recorder, int hash) {
    try {
      if (receivers == null) {
        Receivers fresh = new Receivers();
        var unused = fresh.onThisStack(); // So that a waiter has no class to load.
        receivers = fresh;
      }
      recorder.ownerWantedOf = hash;
    } catch (ReflectiveOperationException inAnotherJdk) {
      // The instance keeps its identity for a label.
    }
  }

  /** For that waiter, which is about to sleep. Fields are read later, as that can load classes. */
  void look(SiteRecorder recorder, int hash) {
    Receivers stack = receivers;
    if (stack != null) {
      Pinning.pin();
      try {
        namer.add(new Search(recorder, hash, stack.onThisStack()));
      } finally {
        Pinning.unpin();
      }
    }
  }

  /** As {@code Object.toString} would have it, without the package. */
  static String identity(String className, int hash) {
    return simpleName(className) + '@' + Integer.toHexString(hash);
  }

  private static String simpleName(String className) {
    String stable = Names.stable(className);
    return stable.substring(stable.lastIndexOf('.') + 1);
  }

  private static final class Search implements Namer.Unnamed {
    private final SiteRecorder recorder;
    private final int hash;
    private volatile List<Object> candidates;

    Search(SiteRecorder recorder, int hash, List<Object> candidates) {
      this.recorder = recorder;
      this.hash = hash;
      this.candidates = candidates;
    }

    @Override
    public boolean isNamed() {
      return candidates.isEmpty();
    }

    @Override
    public Runnable read(Predicate<Class<?>> mayRead) {
      Object owner =
          candidates.stream().filter(each -> isOwner(each, mayRead)).findFirst().orElse(null);
      String label = owner == null ? null : describe(owner, mayRead);
      return () -> {
        candidates = List.of();
        BlameSamples samples = recorder.samples;
        if (label != null && samples != null) {
          samples.ownedBy(hash, label);
        }
      };
    }

    /** A pool stands for itself. A lock's owner leads to it by the fields in the lock's name. */
    private boolean isOwner(Object candidate, Predicate<Class<?>> mayRead) {
      if (recorder.kind == LockReport.Kind.POOL) {
        return System.identityHashCode(candidate) == hash;
      }
      Names.Name name = recorder.lockSite.name;
      for (Class<?> c = candidate.getClass(); name != null && c != null; c = c.getSuperclass()) {
        if (name.text().startsWith(c.getName() + '.')) {
          return leadsToLock(candidate, name.text(), mayRead);
        }
      }
      return false;
    }

    private boolean leadsToLock(Object owner, String name, Predicate<Class<?>> mayRead) {
      Object at = owner;
      for (String step : name.split("/", -1)) {
        at = at == null ? null : valueOf(at, step.substring(step.lastIndexOf('.') + 1), mayRead);
      }
      at = at instanceof ReentrantReadWriteLock ? valueOf(at, "sync", mayRead) : at;
      return at != null && System.identityHashCode(Synchronizers.identityOf(at)) == hash;
    }

    private static @Nullable Object valueOf(Object of, String name, Predicate<Class<?>> mayRead) {
      Field field = fieldOf(of, name, mayRead);
      return field == null ? null : Receivers.referenceOf(of, field);
    }

    private static @Nullable Field fieldOf(Object of, String name, Predicate<Class<?>> mayRead) {
      for (Class<?> c = of.getClass(); c != null && mayRead.test(c); c = c.getSuperclass()) {
        for (Field field : c.getDeclaredFields()) {
          if (field.getName().equals(name)) {
            return field;
          }
        }
      }
      return null;
    }

    private static String describe(Object owner, Predicate<Class<?>> mayRead) {
      String className = owner.getClass().getName();
      for (String wanted : NAME_FIELDS) {
        Field field = fieldOf(owner, wanted, mayRead);
        String text = field == null ? null : Receivers.textOf(owner, field);
        if (text != null) {
          String cut = text.substring(0, Math.min(MAX_NAME, text.length()));
          return simpleName(className) + " with " + wanted + " \"" + cut + '"';
        }
      }
      return identity(className, System.identityHashCode(owner));
    }
  }
}
