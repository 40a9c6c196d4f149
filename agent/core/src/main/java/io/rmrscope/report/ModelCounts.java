package io.rmrscope.report;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.LongBinaryOperator;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A count of remote references in each of some models. Immutable, and smaller than a map. */
public final class ModelCounts {
  private static final long ABSENT = Long.MIN_VALUE;

  private final long[] byModel = new long[Model.ALL.size()];

  private ModelCounts(Collection<Model> models, ToLongFunction<Model> count) {
    Arrays.fill(byModel, ABSENT);
    for (Model model : models) {
      byModel[Model.ALL.indexOf(model)] = count.applyAsLong(model);
    }
  }

  /** The counts of the first models of {@link Model#ALL}, in that order. */
  public static ModelCounts of(long... counts) {
    return of(Model.ALL.subList(0, counts.length), model -> counts[Model.ALL.indexOf(model)]);
  }

  public static ModelCounts of(Collection<Model> models, ToLongFunction<Model> count) {
    return new ModelCounts(models, count);
  }

  /** The models that were counted. */
  public List<Model> models() {
    return Model.ALL.stream().filter(this::has).toList();
  }

  public boolean has(Model model) {
    return byModel[Model.ALL.indexOf(model)] != ABSENT;
  }

  /** The count, which is 0 for a model that was not counted. */
  public long get(Model model) {
    return has(model) ? byModel[Model.ALL.indexOf(model)] : 0;
  }

  /** The sum over the models. It has no meaning beyond putting the costliest first. */
  public double total() {
    double total = 0;
    for (long count : byModel) {
      total += count == ABSENT ? 0 : (double) count;
    }
    return total;
  }

  /** The sums, in the models that both have. An overflow is an {@code ArithmeticException}. */
  public ModelCounts plus(ModelCounts other) {
    return combine(other, Math::addExact);
  }

  /** Applies {@code operator} to this count and the other's, in the models that both have. */
  public ModelCounts combine(ModelCounts other, LongBinaryOperator operator) {
    return of(
        models().stream().filter(other::has).toList(),
        model -> operator.applyAsLong(get(model), other.get(model)));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ModelCounts counts && Arrays.equals(byModel, counts.byModel);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(byModel);
  }

  @Override
  public String toString() {
    return models().stream().map(m -> m.id() + "=" + get(m)).collect(joining(", ", "{", "}"));
  }
}
