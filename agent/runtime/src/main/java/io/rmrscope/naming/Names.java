package io.rmrscope.naming;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns a {@link SiteStack} into a name that a person can find in their source: the field that
 * holds the lock, or else the method that made or used it. A lock inside a wrapper or a JDK object
 * has one such part for each {@link Layer}, outermost first.
 */
public final class Names {
  /** What proxy generators append to a class's name, which differs from run to run. */
  private static final Pattern GENERATED =
      Pattern.compile("(?<=.)\\$\\$.*|\\$(ByteBuddy|HibernateProxy|MockitoMock)\\$.*|/.*");

  private static final Pattern PACKAGE = Pattern.compile("^([a-z0-9_]+\\.)+");

  /**
   * A name, and how many frames of the site stack it took to tell.
   *
   * @param aliases what an earlier release calls the lock, and what an attach would
   * @param type for a monitor, its entry's type
   */
  public record Name(String text, int frames, List<String> aliases, @Nullable String type) {}

  private Names() {}

  public static Name of(SiteStack siteStack) {
    return of(siteStack, type -> true);
  }

  /** Asks a class's loader for files only if {@code mayRead} allows it. */
  static Name of(SiteStack siteStack, Predicate<Class<?>> mayRead) {
    if (siteStack.frames.isEmpty()) {
      return new Name(stable(siteStack.lockClass), 0, List.of(), null);
    }
    CallChain frames =
        new CallChain(siteStack.frames, siteStack.callee, siteStack.wrappers, mayRead);
    List<Home> homes =
        siteStack.made ? new Makings(frames).ofResult(0) : new Uses(frames).ofReceiver(0);
    if (siteStack.isPool) {
      return ofPool(siteStack, homes.get(homes.size() - 1), frames);
    }
    String text = join(homes);
    Set<String> aliases = new LinkedHashSet<>();
    aliases.add(new FirstReleaseName(frames, siteStack.made).text());
    addNamesByUse(homes, frames, aliases);
    aliases.remove(text);
    return new Name(text, frames.consulted(), List.copyOf(aliases), null);
  }

  /** A library has several ways to its pool, so that only the owner gives them all one name. */
  private static Name ofPool(SiteStack siteStack, Home owner, CallChain frames) {
    String unowned = stable(siteStack.lockClass);
    return frames.layer(owner.frame()) == Layer.APPLICATION
        ? new Name(owner.text(), frames.consulted(), List.of(unowned), null)
        : new Name(unowned, frames.consulted(), List.of(), null);
  }

  /** Adds the names that other threads' first use of the lock would lead to. */
  private static void addNamesByUse(List<Home> homes, CallChain frames, Set<String> names) {
    Home owner = homes.get(homes.size() - 1);
    List<Home> inner = homes.subList(0, homes.size() - 1);
    String byUse = owner.byUse();
    if (byUse != null) {
      names.add(inner.isEmpty() ? byUse : byUse + '/' + withoutPackage(join(inner)));
    }
    if (!inner.isEmpty() && frames.layer(inner.get(inner.size() - 1).frame()) == Layer.WRAPPER) {
      // The wrapper's own threads have no owner on their stacks.
      names.add(join(inner));
      if (inner.size() == 1 && inner.get(0).text().endsWith("[]")) {
        names.add(owner.text() + "[]"); // The owner may take it out, as with a stripe.
      }
    }
  }

  /** Takes the parts innermost first. */
  static String join(List<Home> homes) {
    StringBuilder text = new StringBuilder(homes.get(homes.size() - 1).text());
    for (int at = homes.size() - 2; at >= 0; at--) {
      text.append('/').append(withoutPackage(homes.get(at).text()));
    }
    return text.toString();
  }

  public static String stable(String className) {
    return GENERATED.matcher(className).replaceFirst("");
  }

  static String withoutPackage(String name) {
    return PACKAGE.matcher(name).replaceFirst("");
  }
}
