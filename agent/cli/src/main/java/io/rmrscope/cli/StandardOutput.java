package io.rmrscope.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Standard output, which can tell a reader that has seen enough from a disk that is full. */
final class StandardOutput extends OutputStream {
  // The kinds of file in stat(2)'s st_mode.
  private static final int KIND = 0xf000;
  private static final int PIPE = 0x1000;
  private static final int SOCKET = 0xc000;

  private final FileOutputStream out = new FileOutputStream(FileDescriptor.out);
  private volatile boolean readerLeft;

  /** Whether a write failed because the other end was closed, as {@code head} closes it. */
  boolean readerLeft() {
    return readerLeft;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      readerLeft = readerLeft || String.valueOf(e.getMessage()).contains("pipe") || isPipe();
      throw e;
    }
  }

  /** The exception has no error number, and its message is in the user's language. */
  private static boolean isPipe() {
    try {
      int kind = (Integer) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & KIND;
      return kind == PIPE || kind == SOCKET;
    } catch (IOException | UnsupportedOperationException notUnix) {
      return false;
    }
  }
}
