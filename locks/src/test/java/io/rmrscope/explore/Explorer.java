package io.rmrscope.explore;

import io.rmrscope.explore.Preemptions.Preemption;
import io.rmrscope.locks.WaitPolicy;
import java.util.List;

/** Tries many schedules of one subject, and throws a {@link Violation} for the first bad one. */
record Explorer(Subjects subjects, String name, int processes, int passages, WaitPolicy policy) {
  private static final Subjects SUBJECTS = woven("io.rmrscope.locks.ExploredSubjects");

  Explorer(String name, int processes, int passages, WaitPolicy policy) {
    this(SUBJECTS, name, processes, passages, policy);
  }

  /** Tries every placing of up to {@code bound} preemptions, and returns how many there were. */
  long everySchedule(int bound) {
    return from(List.of(), bound);
  }

  /** Tries the random schedules with seeds from zero up to {@code seeds}. */
  void randomSchedules(int seeds) {
    for (int seed = 0; seed < seeds; seed++) {
      play(new RandomStalls(seed, processes));
    }
  }

  private long from(List<Preemption> plan, int bound) {
    Preemptions strategy = new Preemptions(plan, bound);
    play(strategy);
    long schedules = 1;
    for (List<Preemption> longer : strategy.extensions()) {
      schedules += from(longer, bound);
    }
    return schedules;
  }

  private void play(Strategy strategy) {
    try {
      new Run(subjects.create(name, processes, policy), policy, processes, passages, strategy)
          .play();
    } catch (Violation e) {
      throw new Violation(e.getMessage() + ", in " + this + " with " + strategy);
    } catch (RuntimeException e) {
      throw new AssertionError(this + " threw with " + strategy, e);
    }
  }

  static Subjects woven(String className) {
    try {
      return new WeavingLoader()
          .loadClass(className)
          .asSubclass(Subjects.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot load the woven library", e);
    }
  }
}
