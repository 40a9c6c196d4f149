package io.rmrscope.samples.overhead.work;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;

/** How the programs that work in turns are told to take one. */
final class Commands {
  /** Takes a turn's milliseconds and any further words, and returns the line to print. */
  interface Turn {
    Object take(long millis, String[] words) throws Exception;
  }

  private Commands() {}

  /** Takes a turn for each line of standard input. */
  static void obey(Turn turn) throws Exception {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] words = line.split(" ", -1);
      System.out.println(turn.take(Long.parseLong(words[0]), words));
    }
  }
}
