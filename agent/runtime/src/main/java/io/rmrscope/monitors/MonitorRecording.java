package io.rmrscope.monitors;

import io.rmrscope.log.Log;
import io.rmrscope.threads.AgentThreads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;
import jdk.jfr.Recording;
import jdk.jfr.RecordingState;
import jdk.jfr.consumer.EventStream;

/**
 * A flight recording of contended monitors, and the thread that streams it.
 *
 * <p>The stream runs a second or two behind, and at exit Flight Recorder's own shutdown hook
 * deletes the files that it reads. So the recording also has a destination, which whoever stops it
 * must write, and closing replays the end of that file.
 */
final class MonitorRecording {
  private static final String EVENT = "jdk.JavaMonitorEnter";
  private static final long MAX_DISK_BYTES = 32 << 20;
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  /** Well over the time between two flushes. */
  private static final Duration REPLAY_OVERLAP = Duration.ofSeconds(5);

  private final MonitorEvents events;
  private final Path destination;
  private final Recording recording;
  private final EventStream stream;
  private final Thread reader = AgentThreads.create("monitors", this::read);

  /** When the newest streamed event ended. */
  private volatile Instant streamedUntil = Instant.now();

  private MonitorRecording(MonitorEvents events, Path destination, Recording recording)
      throws IOException {
    this.events = events;
    this.destination = destination;
    this.recording = recording;
    recording.start();
    this.stream = EventStream.openRepository();
  }

  static MonitorRecording start(MonitorTable table, Duration threshold) throws IOException {
    Path destination = Files.createTempFile("rmrscope-monitors", ".jfr");
    Recording recording = null;
    try {
      recording = new Recording();
      recording.setName("rmrscope monitors");
      recording.enable(EVENT).withThreshold(threshold).withStackTrace();
      recording.setMaxSize(MAX_DISK_BYTES);
      recording.setDestination(destination);
      MonitorRecording started =
          new MonitorRecording(new MonitorEvents(table, threshold), destination, recording);
      started.reader.start();
      return started;
    } catch (IOException | RuntimeException | InternalError e) {
      if (recording != null) {
        recording.close();
      }
      Files.deleteIfExists(destination);
      throw e;
    }
  }

  private void read() {
    try {
      stream.setStartTime(streamedUntil);
      stream.setOrdered(false);
      stream.onError(e -> Log.get().debug("skipped a monitor event", e));
      stream.onEvent(
          EVENT,
          event -> {
            events.live(event);
            streamedUntil = event.getEndTime();
          });
      stream.start();
    } catch (RuntimeException e) {
      if (recording.getState() == RecordingState.RUNNING) {
        Log.get().warn("monitors are no longer updated: {}", e.toString());
      }
    }
  }

  /** Stops recording, and books the events that the stream had not reached. */
  void close() throws IOException {
    try {
      stop();
      stream.close();
      try (EventStream tail = EventStream.openFile(destination)) {
        tail.setStartTime(streamedUntil.minus(REPLAY_OVERLAP));
        tail.setOrdered(false);
        tail.onError(e -> Log.get().debug("skipped a monitor event", e));
        tail.onEvent(EVENT, events::replay);
        tail.start();
      }
      reader.join(PATIENCE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      stream.close();
      Files.deleteIfExists(destination);
    }
  }

  /** At exit, stopping is left to Flight Recorder's hook: it would delete what we were copying. */
  private void stop() {
    if (!isShuttingDown() && recording.getState() == RecordingState.RUNNING) {
      recording.stop();
    }
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (recording.getState() != RecordingState.CLOSED && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(2_000_000);
    }
  }

  private boolean isShuttingDown() {
    try {
      Runtime.getRuntime().removeShutdownHook(reader); // Not a hook: only the refusal matters.
      return false;
    } catch (IllegalStateException e) {
      return true;
    }
  }
}
