package io.rmrscope.report;

import java.util.List;

/** A rule for which accesses count as remote. Every output goes through this list, in order. */
public enum Model {
  DSM("dsm", true, "an access is remote unless it comes from the node that owns the variable"),
  CC("cc", true, "an access is remote when it misses its own node's cache, as on today's servers");

  /** Every model, in the order of columns and fields. */
  public static final List<Model> ALL = List.of(values());

  private final String id;
  private final boolean required;
  private final String description;

  Model(String id, boolean required, String description) {
    this.id = id;
    this.required = required;
    this.description = description;
  }

  /** The public name, as in the report's fields, the metrics' labels and the commands. */
  public String id() {
    return id;
  }

  /** Whether every entry that has RMRs has them in this model. */
  public boolean required() {
    return required;
  }

  /** The rule, as a clause in lower case. */
  public String description() {
    return description;
  }
}
