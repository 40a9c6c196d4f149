package io.rmrscope.report;

import java.util.List;

/** A rule for which accesses count as remote. Every output goes through this list, in order. */
public enum Model {
  DSM("dsm", "an access is remote unless it comes from the node that owns the variable"),
  CC("cc", "an access is remote when it misses its own node's cache, as on today's servers"),
  LINE("line", "an access is remote when it misses the whole cache line that it lies in");

  /** Every model, in the order of columns and fields. */
  public static final List<Model> ALL = List.of(values());

  /** Those that every entry with RMRs has. */
  public static final List<Model> REQUIRED = List.of(DSM, CC);

  private final String id;
  private final String description;

  Model(String id, String description) {
    this.id = id;
    this.description = description;
  }

  /** The public name, as in the report's fields, the metrics' labels and the commands. */
  public String id() {
    return id;
  }

  /** Whether every entry that has RMRs has them in this model. */
  public boolean required() {
    return REQUIRED.contains(this);
  }

  /** The rule, as a clause in lower case. */
  public String description() {
    return description;
  }
}
