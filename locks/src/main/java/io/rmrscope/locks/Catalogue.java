package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** Every algorithm by name. Tests, benchmarks and the command line pick up whatever is here. */
@Uncounted
final class Catalogue {
  interface Factory {
    Algorithm create(int processes, WaitPolicy policy);

    default AlgorithmLock createLock(int maxThreads, WaitPolicy policy) {
      return new AlgorithmLock(create(maxThreads, policy));
    }
  }

  record Entry(Description description, Factory factory) {}

  private static final String READ_WRITE = "read, write";
  private static final String SWAP = "fetch-and-store";
  private static final String SWAP_CAS = "fetch-and-store, CAS";
  static final String FIFO = "FIFO";
  private static final String NO_STARVATION = "starvation-free";
  private static final String MAY_STARVE = "may starve";
  private static final String UNBOUNDED = "unbounded";

  private static final Map<String, Entry> ENTRIES = new LinkedHashMap<>();

  // Factory, name, primitive, fairness, dsm, cc, space, source.
  static {
    String log = "O(log N)";
    String logW = "O(log N / log w)";
    String logR = "O(log N / log r)";
    String adaptive = "O(min(k, log N))";
    String adaptiveR = "O(min(k, log N / log r)) amortized";
    String phi = "fetch-and-phi, rank 2N";
    String phiR = "fetch-and-phi, rank r";
    String kim = "Kim and Anderson";
    String generic = "Anderson and Kim";
    add(TasMutex::new, "tas", "test-and-set", MAY_STARVE, UNBOUNDED, UNBOUNDED, "O(1)", "folklore");
    add(
        TtasMutex::new,
        "ttas",
        "test-and-set",
        MAY_STARVE,
        UNBOUNDED,
        UNBOUNDED,
        "O(1)",
        "Rudolph and Segall; backoff by T. Anderson");
    add(
        TicketMutex::new,
        "ticket",
        "fetch-and-increment",
        FIFO,
        UNBOUNDED,
        "O(N)",
        "O(1)",
        "Mellor-Crummey and Scott");
    add(
        AndersonMutex::new,
        "anderson",
        "fetch-and-increment",
        FIFO,
        UNBOUNDED,
        "O(1)",
        "O(N)",
        "T. Anderson");
    add(
        GraunkeThakkarMutex::new,
        "graunke-thakkar",
        SWAP,
        FIFO,
        UNBOUNDED,
        "O(1)",
        "O(N)",
        "Graunke and Thakkar");
    add(
        ClhMutex::new,
        "clh",
        SWAP,
        FIFO,
        UNBOUNDED,
        "O(1)",
        "O(N)",
        "Craig; Magnusson, Landin and Hagersten");
    add(
        McsSwapMutex::new,
        "mcs-swap",
        SWAP,
        MAY_STARVE,
        "5",
        "O(1)",
        "O(N)",
        "Mellor-Crummey and Scott");
    add(
        CohortMutex::new,
        "cohort",
        "fetch-and-store, CAS, fetch-and-increment",
        NO_STARVATION,
        UNBOUNDED,
        "O(nodes)",
        "O(N * nodes)",
        "Dice, Marathe and Shavit");
    add(McsMutex::new, "mcs", SWAP_CAS, FIFO, "4", "O(1)", "O(N)", "Mellor-Crummey and Scott");
    add(
        ChenHuangMutex::new,
        "chen-huang",
        SWAP_CAS,
        NO_STARVATION,
        "3",
        "O(1)",
        "O(N)",
        "Chen and Huang");
    add(
        YangAndersonMutex::new,
        "yang-anderson",
        READ_WRITE,
        NO_STARVATION,
        log,
        log,
        "O(N log N)",
        "Yang and Anderson");
    add(
        YangAndersonFastMutex::new,
        "yang-anderson-fast",
        READ_WRITE,
        NO_STARVATION,
        "O(N), 14 alone",
        "O(N)",
        "O(N log N)",
        "Yang and Anderson");
    add(McsTreeMutex::new, "mcs-tree", SWAP_CAS, NO_STARVATION, logW, logW, "O(N log N)", "Yang");
    add(
        TasTreeMutex::new,
        "tas-tree",
        "test-and-set",
        MAY_STARVE,
        UNBOUNDED,
        UNBOUNDED,
        "O(N / w)",
        "Yang");
    add(
        AdaptiveUMutex::new,
        "adaptive-u",
        READ_WRITE,
        NO_STARVATION,
        adaptive,
        adaptive,
        "O(N^2)",
        kim);
    add(
        AdaptiveBMutex::new,
        "adaptive-b",
        READ_WRITE,
        NO_STARVATION,
        adaptive,
        adaptive,
        "O(N^2)",
        kim);
    add(
        AdaptiveLMutex::new,
        "adaptive-l",
        READ_WRITE,
        NO_STARVATION,
        adaptive + " amortized",
        adaptive + " amortized",
        "O(N)",
        kim);
    add(GenericCcMutex::new, "generic-cc", phi, NO_STARVATION, UNBOUNDED, "O(1)", "O(N)", generic);
    add(GenericDsmMutex::new, "generic-dsm", phi, NO_STARVATION, "84", "O(1)", "O(N^2)", generic);
    add(
        GenericTreeMutex::new,
        "generic-tree",
        phiR,
        NO_STARVATION,
        logR,
        logR,
        "O(N log N)",
        generic);
    add(
        GenericAdaptiveMutex::new,
        "generic-adaptive",
        phiR,
        NO_STARVATION,
        adaptiveR,
        adaptiveR,
        "O(N log N)",
        generic);
    add(
        DijkstraMutex::new,
        "dijkstra",
        READ_WRITE,
        MAY_STARVE,
        UNBOUNDED,
        UNBOUNDED,
        "O(N)",
        "Dijkstra");
    add(
        PetersonFischerMutex::new,
        "peterson-fischer",
        READ_WRITE,
        NO_STARVATION,
        UNBOUNDED,
        "no bound claimed",
        "O(N)",
        "Peterson and Fischer");
    add(KesselsMutex::new, "kessels", READ_WRITE, NO_STARVATION, UNBOUNDED, log, "O(N)", "Kessels");
    add(
        LamportFastMutex::new,
        "lamport-fast",
        READ_WRITE,
        MAY_STARVE,
        UNBOUNDED,
        UNBOUNDED,
        "O(N)",
        "Lamport");
    add(
        SrswMutex::new,
        "srsw",
        READ_WRITE,
        NO_STARVATION,
        "6(N - 1)",
        "O(N)",
        "O(N^2)",
        "after J. Anderson");
    add(
        FissileMutex.FACTORY,
        FissileLock.NAME,
        SWAP_CAS,
        NO_STARVATION,
        UNBOUNDED,
        UNBOUNDED,
        "O(k)",
        "Dice and Kogan");
  }

  private Catalogue() {}

  static Map<String, Entry> entries() {
    return Collections.unmodifiableMap(ENTRIES);
  }

  static Entry get(String name) {
    Entry entry = ENTRIES.get(name);
    if (entry == null) {
      throw new IllegalArgumentException(
          "no algorithm is named '"
              + name
              + "'; choose from "
              + String.join(", ", ENTRIES.keySet()));
    }
    return entry;
  }

  private static void add(
      Factory factory,
      String name,
      String primitive,
      String fairness,
      String dsm,
      String cc,
      String space,
      String source) {
    Description description = new Description(name, primitive, fairness, dsm, cc, space, source);
    ENTRIES.put(name, new Entry(description, factory));
  }
}
