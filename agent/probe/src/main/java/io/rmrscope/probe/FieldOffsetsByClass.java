package io.rmrscope.probe;

/** Keeps each {@link FieldOffsets} with its class, so that neither holds the other's loader. */
final class FieldOffsetsByClass extends ClassValue<FieldOffsets> {
  private final Host host;

  FieldOffsetsByClass(Host host) {
    this.host = host;
  }

  @Override
  protected FieldOffsets computeValue(Class<?> type) {
    return new FieldOffsets(type, host);
  }
}
