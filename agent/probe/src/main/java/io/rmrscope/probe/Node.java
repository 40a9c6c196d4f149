package io.rmrscope.probe;

/** A unit of locality. */
public final class Node {
  public final int id;
  public final String label;

  public Node(int id, String label) {
    this.id = id;
    this.label = label;
  }
}
