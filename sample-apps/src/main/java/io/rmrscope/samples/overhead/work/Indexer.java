package io.rmrscope.samples.overhead.work;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.store.ByteBuffersDirectory;

/** Indexes made-up documents with Lucene on eight threads, which contend for its monitors. */
final class Indexer implements AutoCloseable {
  private static final int THREADS = 8;
  private static final int WORDS = 20;
  private static final int VOCABULARY = 50_000;
  private static final int IDS = 200_000;

  /** Kept, or its level would be lost. */
  private static final Logger LUCENE = Logger.getLogger("org.apache.lucene");

  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
  private final List<Future<Boolean>> jobs = new ArrayList<>();
  private final LongAdder documents = new LongAdder();
  private final IndexWriter writer;
  private volatile boolean closing;

  /** It indexes from now until it is closed. */
  Indexer() throws IOException {
    LUCENE.setLevel(Level.SEVERE);
    IndexWriterConfig config = new IndexWriterConfig().setRAMBufferSizeMB(32);
    writer = new IndexWriter(new ByteBuffersDirectory(), config);
    for (int i = 0; i < THREADS; i++) {
      SplittableRandom random = new SplittableRandom(i);
      jobs.add(threads.submit(() -> update(random)));
    }
  }

  /** How many it has indexed so far. */
  long documents() {
    return documents.sum();
  }

  private boolean update(SplittableRandom random) throws IOException {
    for (; !closing; documents.increment()) {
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
    return true;
  }

  @Override
  public void close() throws IOException, ExecutionException {
    closing = true;
    threads.shutdown();
    for (Future<Boolean> job : jobs) {
      try {
        var unused = job.get();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
    writer.rollback();
  }
}
