package io.rmrscope.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Meter;
import java.util.List;
import org.junit.jupiter.api.Test;

class SeriesBinderTest {
  private final SummaryRegistry registry = new SummaryRegistry();
  private final SeriesBinder binder = new SeriesBinder();

  @Test
  void aMeterLivesAsLongAsItsSeries() {
    Series stays = counter("stays");
    Series goes = counter("goes");
    bind(stays, goes);
    FunctionCounter meter = registry.get("rmrscope.stays").functionCounter();

    stays.tally().add(new double[] {3});
    bind(stays);
    assertThat(registry.getMeters()).singleElement().isSameAs(meter);
    assertThat(meter.count()).isEqualTo(3);

    goes.tally().add(new double[] {5});
    bind(stays, goes);
    assertThat(registry.get("rmrscope.goes").functionCounter().count()).isEqualTo(5);
  }

  private void bind(Series... series) {
    binder.update(List.of(series), Tally::cells);
    binder.bindTo(registry);
  }

  private static Series counter(String name) {
    Meter.Id id = MeterIds.counter(name, "Help.");
    return new Series(id, null, new Tally(id, 1, Reading.NONE));
  }
}
