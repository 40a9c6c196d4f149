package io.rmrscope.weave;

import io.rmrscope.config.ClassPatterns;
import io.rmrscope.config.Mode;
import io.rmrscope.config.Options;
import io.rmrscope.log.Notices;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.ClassNode;

/**
 * Decides which {@link Form} lock code has. Sampled mode begins in place, because making the copies
 * would delay {@code main}, and moves to them once they are made.
 *
 * <p>It stays in place for an arm of a comparison, so that the JDK's algorithm pays for its probes
 * as a swapped one does. It goes back once another agent works on the JDK's locks, because the
 * copies would go round that agent's code.
 */
final class FormChoice {
  private final Mode mode;
  private final boolean wantsCopies;
  private final ClassPatterns exclude;
  private final Notices notices;

  /** The fingerprint of each of the JDK's lock classes when it came to be woven. */
  private final Map<String, Integer> fingerprints = new ConcurrentHashMap<>();

  private volatile @Nullable TracedCopies copies;
  private volatile boolean withdrawn;

  FormChoice(Options options, Notices notices) {
    this.notices = notices;
    mode = options.mode();
    exclude = options.exclude();
    wantsCopies = mode == Mode.SAMPLED && !options.swapsAny() && options.arm() == null;
  }

  Form current() {
    return new Form(mode, withdrawn ? null : copies);
  }

  /** Does nothing after the first time. For one thread at a time. */
  void makeCopies() {
    if (!wantsCopies || withdrawn || copies != null) {
      return;
    }
    try {
      TracedCopies made = TracedCopies.get();
      for (String className : made.originals()) {
        if (exclude.matches(className.replace('/', '.'))) {
          withdrawn = true; // Its copy would have probes, and no one would see it change.
        }
      }
      copies = made;
      for (String className : fingerprints.keySet()) {
        check(className);
      }
    } catch (IOException | ReflectiveOperationException | LinkageError | RuntimeException e) {
      withdrawn = true;
      notices.add("untraced locks are slower on this JDK, whose code was not copied: " + e);
    }
  }

  /**
   * Looks at a class that is about to be woven, and returns whether that ends the use of copies. An
   * agent ahead of this one shows in the code. One behind it shows only by its asking.
   *
   * @param unasked whether someone else is having the class transformed again
   */
  boolean withdrawsFor(ClassNode type, boolean unasked) {
    String name = type.name;
    if (!wantsCopies || withdrawn || !LockCode.isJdkLockCode(name)) {
      return false;
    }
    fingerprints.put(name, TracedCopies.fingerprintOf(type));
    if (unasked) {
      withdrawFor(name);
    }
    check(name);
    return withdrawn;
  }

  private void check(String className) {
    TracedCopies made = copies;
    if (made != null && !made.isOf(className, fingerprints.getOrDefault(className, 0))) {
      withdrawFor(className);
    }
  }

  private void withdrawFor(String className) {
    if (!withdrawn) {
      withdrawn = true;
      notices.add(
          "untraced locks are slower, because another agent, or an earlier swap, works on "
              + className.replace('/', '.'));
    }
  }
}
