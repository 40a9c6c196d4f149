package io.rmrscope.locks;

/** A {@link FissileLock} as a bare algorithm. It has no use for the process numbers. */
final class FissileMutex extends Algorithm {
  static final Catalogue.Factory FACTORY =
      new Catalogue.Factory() {
        @Override
        public Algorithm create(int processes, WaitPolicy policy) {
          return new FissileMutex(processes, FissileTuning.of(policy));
        }

        @Override
        public AlgorithmLock createLock(int maxThreads, WaitPolicy policy) {
          checkSize(FissileLock.NAME, maxThreads);
          return new FissileLock(FissileTuning.of(policy));
        }
      };

  private final FissileLock lock;

  FissileMutex(int processes, FissileTuning tuning) {
    super(FissileLock.NAME, processes, tuning.policy());
    lock = new FissileLock(tuning);
  }

  @Override
  void acquire(int p) {
    lock.enter();
  }

  @Override
  void release(int p) {
    lock.release();
  }
}
