package io.rmrscope.samples.overhead.work;

/**
 * Prints a 0 as it starts, and then the documents a second of an {@link Indexer}, for each turn.
 */
public final class IndexingTurns {
  private IndexingTurns() {}

  /** Takes no arguments. */
  public static void main(String[] args) throws Exception {
    try (Indexer indexer = new Indexer()) {
      System.out.println(0);
      Commands.obey(
          (millis, words) -> {
            long start = System.nanoTime();
            long before = indexer.documents();
            Thread.sleep(millis);
            return (double) (indexer.documents() - before)
                * 1e9
                / (double) (System.nanoTime() - start);
          });
    }
  }
}
