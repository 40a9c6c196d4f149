package io.rmrscope.probe;

/** A place in the application that makes or uses locks. */
public abstract class Origin {
  private static final int FAVOURED = 4;

  private int favoured;

  /** Whether a new lock is among the first few from here, which no flood of others may hide. */
  final boolean favoursNext() {
    return favoured < FAVOURED && ++favoured > 0;
  }

  /** The account for one kind of access to {@code lock}, which is fully constructed by now. */
  public abstract Account account(Object lock, boolean shared);
}
