package io.rmrscope.command;

/** How a command ends. */
public final class ExitCodes {
  public static final int OK = 0;
  public static final int CHECK_FAILED = 1;

  /** Bad usage or input. */
  public static final int BAD_INPUT = 2;

  private ExitCodes() {}
}
