package io.rmrscope.check;

import io.rmrscope.command.BadInputException;
import io.rmrscope.command.Times;
import io.rmrscope.text.Printable;
import io.rmrscope.text.Spelling;
import java.time.Duration;
import java.util.List;

/** One {@code METRIC=VALUE}. A figure that equals {@code most} is within it. */
record Limit(Gauge gauge, double most) {

  static Limit parse(String text) {
    int equals = text.indexOf('=');
    if (equals < 0) {
      throw bad(text, "expected METRIC=VALUE, like rmr.dsm.max=4 or wait.p99=2ms");
    }
    Gauge gauge = gauge(text.substring(0, equals).strip(), text);
    String value = text.substring(equals + 1).strip();
    if (value.matches("0+") || (!gauge.isTime() && value.matches("\\d{1,18}(\\.\\d+)?|\\.\\d+"))) {
      return new Limit(gauge, Double.parseDouble(value));
    } else if (!gauge.isTime()) {
      throw bad(text, gauge.name() + " is a count, like 4 or 2.5");
    }
    Duration time = Times.withUnit(value);
    if (time == null) {
      throw bad(text, gauge.name() + " is a time with its unit, like 500ns, 20us, 2ms or 1s");
    }
    return new Limit(gauge, (double) time.toNanos());
  }

  private static Gauge gauge(String name, String text) {
    List<Gauge> all = Gauge.all();
    for (Gauge gauge : all) {
      if (gauge.name().equalsIgnoreCase(name.replace("p99.9", "p999"))) {
        return gauge;
      }
    }
    List<String> names = all.stream().map(Gauge::name).toList();
    List<String> longer = names.stream().filter(each -> each.startsWith(name + ".")).toList();
    throw bad(
        text,
        longer.isEmpty()
            ? "no such metric; the nearest is " + Spelling.nearest(name, names)
            : "choose from " + String.join(", ", longer));
  }

  private static BadInputException bad(String text, String why) {
    return new BadInputException("--max " + Printable.quote(text) + ": " + why);
  }
}
