package io.rmrscope.locks;

/** What is explored of the single-reader, single-writer system, besides the catalogue's lock. */
final class SrswSubjects {
  private SrswSubjects() {}

  static Mutex create(String name, int n, WaitPolicy policy) {
    return switch (name) {
      case "srsw taking its pairs in a circle" -> new Circle(new SrswMutex(n, policy));
      default -> throw new IllegalArgumentException("no subject is named '" + name + "'");
    };
  }

  /** A twin in which each process starts with its right-hand neighbour. */
  private record Circle(SrswMutex pairs) implements Mutex {
    @Override
    public void enter(int p) {
      for (int i = 1; i < pairs.processes; i++) {
        pairs.acquirePair(p, (p + i) % pairs.processes);
      }
    }

    @Override
    public void exit(int p) {
      pairs.release(p);
    }
  }
}
