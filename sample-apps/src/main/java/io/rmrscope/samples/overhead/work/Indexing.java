package io.rmrscope.samples.overhead.work;

import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.logging.Level;
import java.util.logging.Logger;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.store.ByteBuffersDirectory;

/** Indexes made-up documents with Lucene on eight threads, which contend for its monitors. */
public final class Indexing {
  private static final int THREADS = 8;
  private static final int WORDS = 20;
  private static final int VOCABULARY = 50_000;
  private static final int IDS = 200_000;
  private static final String BLOCKED = "jdk.JavaMonitorEnter";

  private Indexing() {}

  /** Takes the milliseconds to run. Prints the seconds blocked, by JFR with no threshold. */
  public static void main(String[] args) throws Exception {
    Logger lucene = Logger.getLogger("org.apache.lucene");
    lucene.setLevel(Level.SEVERE);
    Path events = Files.createTempFile("blocked", ".jfr");
    try (Recording recording = new Recording()) {
      recording.enable(BLOCKED).withThreshold(Duration.ZERO).withoutStackTrace();
      recording.start();
      index(Duration.ofMillis(Long.parseLong(args[0])));
      recording.dump(events);
      System.out.println(secondsBlocked(events));
    } finally {
      Files.delete(events);
      Reference.reachabilityFence(lucene);
    }
  }

  private static void index(Duration length) throws Exception {
    IndexWriterConfig config = new IndexWriterConfig().setRAMBufferSizeMB(32);
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try (IndexWriter writer = new IndexWriter(new ByteBuffersDirectory(), config)) {
      long deadline = System.nanoTime() + length.toNanos();
      List<Callable<Long>> jobs = new ArrayList<>();
      for (int i = 0; i < THREADS; i++) {
        SplittableRandom random = new SplittableRandom(i);
        jobs.add(() -> update(writer, random, deadline));
      }
      for (Future<Long> job : threads.invokeAll(jobs)) {
        job.get();
      }
    } finally {
      threads.shutdown();
    }
  }

  private static long update(IndexWriter writer, SplittableRandom random, long deadline)
      throws IOException {
    long documents = 0;
    for (; System.nanoTime() - deadline < 0; documents++) {
      StringBuilder text = new StringBuilder();
      for (int word = 0; word < WORDS; word++) {
        text.append(Integer.toString(random.nextInt(1 + random.nextInt(VOCABULARY)), 36))
            .append(' ');
      }
      String id = Integer.toString(random.nextInt(IDS));
      writer.updateDocument(
          new Term("id", id),
          List.of(
              new StringField("id", id, Field.Store.NO),
              new TextField("text", text.toString(), Field.Store.NO)));
    }
    return documents;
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
