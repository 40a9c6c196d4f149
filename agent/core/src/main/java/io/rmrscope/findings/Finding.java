package io.rmrscope.findings;

/**
 * One conclusion about a lock. Its texts quote names from the report, so escape them for the
 * output.
 *
 * @param headline what is going on, in a sentence
 * @param evidence the figures behind it
 * @param advice what to try
 */
public record Finding(Kind kind, String headline, String evidence, String advice) {

  Finding withCaveat(String sentence) {
    return new Finding(kind, headline, evidence + " " + sentence, advice);
  }

  Finding withAdvice(String other) {
    return new Finding(kind, headline, evidence, other);
  }

  /** The rules, in the order in which their findings should be acted on. */
  public enum Kind {
    DEADLOCK("deadlock", "deadlock", true),
    ABANDONED("abandoned", "abandoned", true),
    STUCK("stuck", "stuck", true),
    LEAK("leak", "leak", true),
    STILL_WAITING("still-waiting", "still waiting", true),
    SHORT_OF_CPU("short-of-cpu", "short of CPU", true),
    EXHAUSTED("exhausted", "exhausted", true),
    LONG_HOLD("long-hold", "long hold", true),
    REMOTE_SPIN("remote-spinning", "remote spinning", true),
    CROSS_NODE("crosses-nodes", "crosses nodes", true),
    CONTENDED("contended", "contended", true),
    RARE_STALL("rare-stall", "rare stall", true),
    REFUSED("often-refused", "often refused", true),
    FALSE_SHARING("false-sharing", "false sharing", true),
    READERS_COLLIDE("readers-collide", "readers collide", true),
    IDLE_WORKERS("idle-workers", "idle workers", false),
    CLASS_LOADING("class-loading", "class loading", false),
    TOO_FEW("too-few-samples", "too few samples", false),
    NOTHING_TO_FIX("nothing-to-fix", "nothing to fix", false);

    private final String id;
    private final String label;
    private final boolean problem;

    Kind(String id, String label, boolean problem) {
      this.id = id;
      this.label = label;
      this.problem = problem;
    }

    /** The name that scripts rely on. It stays when the label is reworded. */
    public String id() {
      return id;
    }

    /** A few words, for a table cell. */
    public String label() {
      return label;
    }

    /** Whether someone should look at the lock. */
    public boolean problem() {
      return problem;
    }

    /** Whether threads are getting nowhere. */
    public boolean hang() {
      return this == DEADLOCK || this == ABANDONED || this == STUCK;
    }

    /** Whether the time waited, however long, says nothing against the lock. */
    public boolean excuse() {
      return this == IDLE_WORKERS || this == CLASS_LOADING;
    }
  }
}
