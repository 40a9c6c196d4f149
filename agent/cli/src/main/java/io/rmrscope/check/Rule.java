package io.rmrscope.check;

import io.rmrscope.command.BadInputException;
import io.rmrscope.report.LockReport;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** The limits on the locks whose names contain {@code text}. */
record Rule(String text, List<Limit> limits) {

  /**
   * Gives each run of {@code --lock} options the run of {@code --max} options that follows it. If
   * the line begins with {@code --max}, it is the run before.
   *
   * @param isLock for each of those options in the order typed, which of the two it is
   */
  static List<Rule> of(List<Boolean> isLock, List<String> texts, List<String> budgets) {
    if (isLock.get(0).equals(isLock.get(isLock.size() - 1))) {
      throw new BadInputException(
          "give each --lock its --max after it, as in --lock Cache --max wait.p99=2ms");
    }
    Iterator<String> nextText = texts.iterator();
    Iterator<String> nextBudget = budgets.iterator();
    List<Rule> rules = new ArrayList<>();
    List<Limit> limits = new ArrayList<>();
    for (int i = 0; i < isLock.size(); i++) {
      if (i > 0
          && isLock.get(i).equals(isLock.get(0))
          && !isLock.get(i).equals(isLock.get(i - 1))) {
        limits = new ArrayList<>();
      }
      if (isLock.get(i)) {
        rules.add(new Rule(nextText.next(), limits));
      } else {
        // A comma before a digit is someone's decimal point, and is refused with its value.
        Stream.of(nextBudget.next().split(",(?!\\d)", -1)).map(Limit::parse).forEach(limits::add);
      }
    }
    return rules;
  }

  boolean matches(LockReport lock) {
    return lock.key().name().contains(text)
        || lock.aliases().stream().anyMatch(alias -> alias.contains(text));
  }
}
