package io.rmrscope.launch;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;

/** Binds a thread to a CPU with Linux's {@code taskset}, which needs no native call from here. */
public final class Taskset {
  private Taskset() {}

  /** Returns whether it could. */
  public static boolean bindThisThread(int cpu) {
    try {
      Path thread = Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName();
      return new ProcessBuilder("taskset", "-pc", Integer.toString(cpu), String.valueOf(thread))
              .redirectOutput(Redirect.DISCARD)
              .redirectError(Redirect.DISCARD)
              .start()
              .waitFor()
          == 0;
    } catch (IOException unavailable) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
