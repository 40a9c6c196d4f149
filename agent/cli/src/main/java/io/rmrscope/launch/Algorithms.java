package io.rmrscope.launch;

import io.rmrscope.command.BadInputException;
import io.rmrscope.config.Swap;
import io.rmrscope.text.Printable;
import io.rmrscope.text.Spelling;
import java.util.List;

/** The algorithms that an experiment can run: the library's, and the JDK's as baselines. */
public final class Algorithms {
  private Algorithms() {}

  /** Refuses a name that is none of them. */
  public static void requireKnown(List<String> names) {
    List<String> known = Swap.algorithms();
    for (String name : names) {
      if (!known.contains(name)) {
        throw new BadInputException(
            "no algorithm is named %s; the nearest is %s, and the choices are %s"
                .formatted(
                    Printable.quote(name),
                    Spelling.nearest(name, known),
                    String.join(", ", known)));
      }
    }
  }
}
