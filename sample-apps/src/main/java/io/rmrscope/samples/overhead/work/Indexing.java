package io.rmrscope.samples.overhead.work;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;

/** Records how long the threads of an {@link Indexer} are blocked. */
public final class Indexing {
  private static final String BLOCKED = "jdk.JavaMonitorEnter";

  private Indexing() {}

  /** Takes the milliseconds to run. Prints the seconds blocked, by JFR with no threshold. */
  public static void main(String[] args) throws Exception {
    Path events = Files.createTempFile("blocked", ".jfr");
    try (Recording recording = new Recording()) {
      recording.enable(BLOCKED).withThreshold(Duration.ZERO).withoutStackTrace();
      recording.start();
      try (Indexer indexer = new Indexer()) {
        Thread.sleep(Long.parseLong(args[0]));
        if (indexer.documents() == 0) {
          throw new IllegalStateException("nothing was indexed");
        }
      }
      recording.dump(events);
      System.out.println(secondsBlocked(events));
    } finally {
      Files.delete(events);
    }
  }

  private static double secondsBlocked(Path events) throws IOException {
    long nanos = 0;
    try (RecordingFile file = new RecordingFile(events)) {
      while (file.hasMoreEvents()) {
        RecordedEvent event = file.readEvent();
        boolean blocked = event.getEventType().getName().equals(BLOCKED);
        nanos += blocked ? event.getDuration().toNanos() : 0;
      }
    }
    return (double) nanos / 1e9;
  }
}
