package io.rmrscope.command;

/** Ends a command with exit code 2 and this message, which says what is wrong and what to do. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The message is shown to the user as it is. */
  public BadInputException(String message) {
    super(message);
  }

  /** The message is shown to the user as it is, without the cause. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
