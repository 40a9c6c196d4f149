package io.rmrscope.probe;

/** Keeps each {@link Layout} with its class, so that neither holds the other's loader. */
final class Layouts extends ClassValue<Layout> {
  private final Host host;

  Layouts(Host host) {
    this.host = host;
  }

  @Override
  protected Layout computeValue(Class<?> type) {
    return new Layout(type, host);
  }
}
