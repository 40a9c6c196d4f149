package io.rmrscope.probe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeakIdentityTableTest {
  private static final class Entry extends Tracked {
    Entry(Object object) {
      super(object);
    }
  }

  @ParameterizedTest
  @CsvSource({"16, 0", "16, 16", "262144, 1", "262144, 5000"})
  void aWalkMeetsEachEntryOnceAndNoneThatWasSwept(int capacity, int count) {
    WeakIdentityTable<Entry> table = new WeakIdentityTable<>(capacity);
    List<Object> objects = Stream.generate(Object::new).limit(count).toList();
    List<Entry> entries = objects.stream().map(each -> table.add(each, new Entry(each))).toList();
    assertThat(walk(table)).containsExactlyInAnyOrderElementsOf(objects);

    entries.subList(0, count / 2).forEach(Entry::clear);
    table.sweep();
    assertThat(walk(table)).containsExactlyInAnyOrderElementsOf(objects.subList(count / 2, count));
  }

  private static List<Object> walk(WeakIdentityTable<Entry> table) {
    List<Object> met = new ArrayList<>();
    for (int slot = table.next(0); slot >= 0; slot = table.next(slot + 1)) {
      met.add(table.at(slot).get());
    }
    return met;
  }
}
