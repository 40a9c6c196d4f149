package io.rmrscope.locks;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntConsumer;
import org.openjdk.jol.vm.VM;
import org.openjdk.jol.vm.VirtualMachine;

/** Where this JVM has put a lock's spin variables, within their objects. */
final class SpinLayout {
  private static final VirtualMachine JVM = withoutAttaching();

  /** Bytes {@code first} to {@code last} of an object, all spun on by one process at a time. */
  private record Span(Object object, long size, long first, long last) {}

  private final Object lock;
  private final int processes;
  private final IntConsumer enter;
  private final IntConsumer exit;
  private final List<Span> spans = new ArrayList<>();

  SpinLayout(Object lock, int processes, IntConsumer enter, IntConsumer exit) {
    this.lock = lock;
    this.processes = processes;
    this.enter = enter;
    this.exit = exit;
  }

  /** Adds every instance of a field, which is named as {@code Class.field}. */
  void add(String variable) {
    int before = spans.size();
    for (Object part : Parts.of(lock)) {
      for (Field field : Parts.fields(part)) {
        if (variable.equals(field.getDeclaringClass().getSimpleName() + "." + field.getName())) {
          add(part, field);
        }
      }
    }
    assertThat(spans).as("instances of %s in %s", variable, lock).hasSizeGreaterThan(before);
  }

  /**
   * Returns the fewest bytes from one process's spin variable to another's. The collector may put
   * any object right after any other, so every order counts.
   */
  @SuppressWarnings("ReferenceEquality") // Objects are told apart by where they lie.
  long leastDistance() {
    long least = Long.MAX_VALUE;
    for (Span a : spans) {
      for (Span b : spans) {
        if (a.object != b.object) {
          least = Math.min(least, a.size - a.last + b.first);
        } else if (a.object instanceof AtomicIntegerArray && a.last < b.first) {
          least = Math.min(least, b.first - a.last);
        }
      }
    }
    assertThat(least).as("a second spin variable in %s", lock).isLessThan(Long.MAX_VALUE);
    return least;
  }

  private void add(Object part, Field field) {
    Object value = Parts.read(field, part);
    if (value instanceof AtomicIntegerArray table) {
      long size = JVM.sizeOf(new int[table.length()]);
      for (int index : elementsInUse(table)) {
        long offset = JVM.arrayBaseOffset("int") + (long) index * Integer.BYTES;
        spans.add(new Span(table, size, offset, offset));
      }
    } else if (value instanceof byte[] row) {
      long base = JVM.arrayBaseOffset("byte");
      spans.add(new Span(row, JVM.sizeOf(row), base + firstColumn(), base + row.length - 1));
    } else if (value instanceof boolean[] row) {
      long base = JVM.arrayBaseOffset("boolean");
      spans.add(new Span(row, JVM.sizeOf(row), base + SrswMutex.GAP, base + row.length - 1));
    } else {
      long offset = JVM.fieldOffset(field);
      spans.add(new Span(part, JVM.sizeOf(part), offset, offset));
    }
  }

  /** Returns the elements that are ever set while the processes take turns. */
  private SortedSet<Integer> elementsInUse(AtomicIntegerArray table) {
    SortedSet<Integer> used = new TreeSet<>();
    for (int passage = 0; passage < 4 * processes; passage++) {
      for (IntConsumer section : List.of(enter, exit)) {
        section.accept(passage % processes);
        for (int i = 0; i < table.length(); i++) {
          if (table.get(i) != 0) {
            used.add(i);
          }
        }
      }
    }
    assertThat(used).as("elements in use in %s", lock).hasSizeGreaterThanOrEqualTo(processes);
    return used;
  }

  /** Returns the lowest index at which any {@link RowPairLock} keeps a spin variable. */
  private int firstColumn() {
    int first = Integer.MAX_VALUE;
    for (Object part : Parts.of(lock)) {
      for (Field field : Parts.fields(part)) {
        if (part instanceof RowPairLock && field.getName().equals("column")) {
          first = Math.min(first, (int) Parts.read(field, part));
        }
      }
    }
    assertThat(first).as("the first column in %s", lock).isLessThan(Integer.MAX_VALUE);
    return first;
  }

  /** Offsets need neither an agent nor a debugger, which JOL would otherwise try to attach. */
  private static VirtualMachine withoutAttaching() {
    System.setProperty("jol.skipDynamicAttach", "true");
    System.setProperty("jol.skipHotspotSAAttach", "true");
    return VM.current();
  }
}
