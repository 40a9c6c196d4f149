package io.rmrscope.text;

import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;

/** Says in words why input or output failed. The JDK often gives only a class and a path. */
public final class Causes {
  private Causes() {}

  /** The reason alone, for a message that already names the file or address. */
  public static String of(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (e instanceof AccessDeniedException) {
      return "permission denied";
    } else if (e instanceof NotDirectoryException) {
      return "not a folder";
    } else if (e instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    } else if (e instanceof UnknownHostException) {
      return "unknown host";
    }
    String reason = e instanceof FileSystemException f ? f.getReason() : e.getMessage();
    return reason == null ? e.getClass().getSimpleName() : reason;
  }

  /** The reason, after the file's name where the exception has one. */
  public static String withFile(IOException e) {
    return e instanceof FileSystemException f ? f.getFile() + ": " + of(e) : of(e);
  }
}
