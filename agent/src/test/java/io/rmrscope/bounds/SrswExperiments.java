package io.rmrscope.bounds;

import static io.rmrscope.bounds.Experiments.LONG_WAIT_NANOS;
import static io.rmrscope.bounds.Experiments.PASSAGES;
import static io.rmrscope.bounds.Experiments.contend;
import static io.rmrscope.bounds.Experiments.repeatOn;
import static io.rmrscope.bounds.Experiments.spinBehind;
import static io.rmrscope.bounds.Experiments.spinBehindHolder;

import io.rmrscope.locks.SrswCounter;
import java.util.List;

/** As {@link Experiments}, for {@code srsw} and its counter. Each process has one thread. */
public final class SrswExperiments {
  static final int LIMIT = 3;

  private SrswExperiments() {}

  public static void main(String[] args) throws InterruptedException {
    contend(Sites.oneOf4("srsw"), 1, PASSAGES);
    contend(Sites.twoOf2("srsw"), 2, 40 * PASSAGES);
    contend(Sites.fiveOf5("srsw"), 5, PASSAGES);
    contend(Sites.allOf64("srsw"), 64, 2);
    contend(Sites.eightOf8("srsw"), 8, PASSAGES);
    contend(Sites.eightOf8("yang-anderson"), 8, PASSAGES);
    for (String name : List.of("srsw", "kessels")) {
      spinBehindHolder(Sites.rehearsal(name), LONG_WAIT_NANOS); // Links the code that waits.
      spinBehindHolder(Sites.longWait(name), LONG_WAIT_NANOS);
    }

    SrswCounter alone = Sites.counterAlone();
    repeatOn(
        1,
        p -> {
          alone.increment(p);
          alone.decrement(p);
        });
    SrswCounter crowded = Sites.counterOf8();
    repeatOn(8, p -> step(crowded, p));
    SrswCounter empty = Sites.counterLongWait();
    spinBehind(() -> {}, () -> empty.increment(0), () -> empty.decrement(1), 3 * LONG_WAIT_NANOS);
  }

  private static void step(SrswCounter counter, int p) {
    if (p % 2 == 0) {
      counter.increment(p);
    } else {
      counter.decrement(p);
    }
  }
}
