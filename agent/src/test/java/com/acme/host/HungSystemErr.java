package com.acme.host;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.concurrent.Semaphore;

/** Leads {@code System.err} into a log that never takes a byte. */
public final class HungSystemErr {
  private HungSystemErr() {}

  public static void main(String[] args) {
    System.setErr(
        new PrintStream(
            new OutputStream() {
              @Override
              public void write(int value) {
                new Semaphore(0).acquireUninterruptibly();
              }
            }));
  }
}
