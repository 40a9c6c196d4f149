package io.rmrscope.watch;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Who has a lock at one moment. With no thread, the lock is free or its holder is unknown.
 *
 * @param turns changes whenever the lock is acquired, where the threads alone would not show that
 * @param stillHolds asks again about one of them
 */
record Holders(List<Thread> threads, Evidence evidence, int turns, Predicate<Thread> stillHolds) {
  static final Holders FREE = new Holders(List.of(), Evidence.OWNER, 0, thread -> false);
  static final Holders UNKNOWN = new Holders(List.of(), Evidence.GUESSED, 0, thread -> false);

  /** It cannot be known until some class files have been read. */
  static final Holders NOT_YET = new Holders(List.of(), Evidence.PENDING, 0, thread -> false);

  /** How it is known. */
  enum Evidence {
    /** The lock says so, and only these threads can release it. */
    OWNER,
    /** They were seen to acquire it, but another thread could release it for them. */
    NOTED,
    /** They seem to hold this lock or one like it. */
    GUESSED,
    /** See {@link #NOT_YET}. */
    PENDING;

    boolean isSure() {
      return this == OWNER || this == NOTED;
    }
  }

  /** For a lock with one owner or none, which {@code owner} reads. */
  static Holders ownedBy(Supplier<@Nullable Thread> owner) {
    Thread thread = owner.get();
    return thread == null
        ? FREE
        : new Holders(List.of(thread), Evidence.OWNER, 0, other -> owner.get() == other);
  }

  /** At most {@code count} of the threads, picked at random. */
  List<Thread> some(int count) {
    List<Thread> shuffled = new ArrayList<>(threads);
    Collections.shuffle(shuffled, new Random(System.nanoTime()));
    return shuffled.subList(0, Math.min(count, shuffled.size()));
  }

  boolean isFree() {
    return threads.isEmpty() && evidence.isSure();
  }
}
