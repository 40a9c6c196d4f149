package io.rmrscope.accuracy.app;

/** The locks that a workload may use. Each is made in a field of its own, which is its name. */
public enum LockKind {
  UNFAIR(LockFields.class, "unfair"),
  FAIR(LockFields.class, "fair"),
  READ_WRITE(LockFields.class, "readWrite"),
  STAMPED(LockFields.class, "stamped"),
  LIBRARY(LockFields.class, "library"),
  WRAPPER(LockFields.class, "wrapper"),
  READ_ONLY(LockFields.class, "readOnly"),
  STAMPED_READ_ONLY(LockFields.class, "stampedReadOnly"),
  /** One lock for each thread. */
  PRIVATE(Access.Private.class, "lock");

  private final String entryName;

  LockKind(Class<?> owner, String field) {
    entryName = owner.getName() + "." + field;
  }

  /** The name that a report must give it. */
  public String entryName() {
    return entryName;
  }

  /** Whether one thread can keep another out of it. */
  public boolean excludes() {
    return this != READ_ONLY && this != STAMPED_READ_ONLY && this != PRIVATE;
  }
}
