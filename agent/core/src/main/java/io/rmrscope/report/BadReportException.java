package io.rmrscope.report;

/** A report that cannot be read or merged. The message names the source and the cause. */
public final class BadReportException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The message is shown to the user as it is. */
  public BadReportException(String message) {
    super(message);
  }

  /** The message is shown to the user as it is, without the cause. */
  public BadReportException(String message, Throwable cause) {
    super(message, cause);
  }
}
