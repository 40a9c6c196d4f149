package io.rmrscope.naming;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns a {@link Trail} into a name that a person can find in their source: the field that holds
 * the lock, or else the method that made or used it. A lock inside a JDK object is named after the
 * application's place for that object, then the JDK's field.
 */
public final class Names {
  private static final Pattern LAMBDA = Pattern.compile("lambda\\$(.+?)\\$.*|(.+?)\\$lambda.*");

  /** What proxy generators append to a class's name, which differs from run to run. */
  private static final Pattern GENERATED =
      Pattern.compile("(?<=.)\\$\\$.*|\\$(ByteBuddy|HibernateProxy|MockitoMock)\\$.*|/.*");

  /** The package of a class of the JDK. */
  private static final Pattern PACKAGE = Pattern.compile("^([a-z0-9]+\\.)+");

  /**
   * A name, and how many frames of the trail it took to tell.
   *
   * @param aliases what an earlier release calls the lock, and what an attach would
   * @param type for a monitor, its entry's type
   */
  public record Name(String text, int frames, List<String> aliases, @Nullable String type) {
    Name(String text, int frames) {
      this(text, frames, List.of(), null);
    }
  }

  private final Trail trail;
  private final Predicate<Class<?>> mayRead;

  private Names(Trail trail, Predicate<Class<?>> mayRead) {
    this.trail = trail;
    this.mayRead = mayRead;
  }

  public static Name of(Trail trail) {
    return of(trail, type -> true);
  }

  /** Asks a class's loader for files only if {@code mayRead} allows it. */
  static Name of(Trail trail, Predicate<Class<?>> mayRead) {
    return new Names(trail, mayRead).name();
  }

  public static String stable(String className) {
    return GENERATED.matcher(className).replaceFirst("");
  }

  private Name name() {
    int size = trail.frames.size();
    if (size == 0) {
      return new Name(stable(trail.lockClass), 0);
    }
    int owner = nextApplicationFrame(0);
    Name place = place(0);
    if (owner == 0) {
      return place;
    } else if (owner == size) {
      return new Name(place.text(), size);
    }
    Name container = place(owner);
    String inner = PACKAGE.matcher(place.text()).replaceFirst("");
    return new Name(container.text() + '/' + inner, container.frames());
  }

  private Name place(int at) {
    CallSite site = siteAt(at);
    String text = site == null ? null : trail.made ? site.resultField() : site.receiverField();
    if (text == null && site != null && !trail.made && site.receiverIsThis()) {
      text = stable(trail.frames.get(at).className());
    }
    if (text != null) {
      return new Name(text, at + 1);
    }
    return site == null || !trail.made ? new Name(method(at), at + 1) : unstored(at, site);
  }

  /** A new lock that goes into no field here may go into one further up. */
  private Name unstored(int at, CallSite site) {
    int caller = nextApplicationFrame(at + 1);
    if (trail.frames.get(at).isJdk() || !site.passesResultUp()) {
      String local = site.resultLocal();
      return new Name(local == null ? method(at) : method(at) + ':' + local, at + 1);
    } else if (caller == trail.frames.size()) {
      return new Name(method(at), caller);
    } else if (caller == at + 1) {
      return place(caller);
    }
    // The JDK called this method, as computeIfAbsent calls a lambda.
    CallSite above = siteAt(caller);
    String field = above == null ? null : above.receiverField();
    if (field == null && above != null) {
      field = above.resultField();
    }
    return new Name(
        field == null ? method(at) : field.endsWith("[]") ? field : field + "[]", caller + 1);
  }

  private @Nullable CallSite siteAt(int at) {
    Class<?> type = trail.frames.get(at).type();
    if (type == null || !mayRead.test(type)) {
      return null;
    }
    try {
      return CallSite.of(trail.frames.get(at), at == 0 ? trail.callee : trail.frames.get(at - 1));
    } catch (RuntimeException | LinkageError unreadable) {
      return null; // The method's name will do.
    }
  }

  private int nextApplicationFrame(int from) {
    int at = from;
    while (at < trail.frames.size() && trail.frames.get(at).isJdk()) {
      at++;
    }
    return at;
  }

  private String method(int at) {
    CallFrame frame = trail.frames.get(at);
    String name = frame.method();
    Matcher lambda = LAMBDA.matcher(name);
    if (lambda.matches()) {
      name = lambda.group(1) != null ? lambda.group(1) : lambda.group(2);
      name = name.equals("new") ? "<init>" : name.equals("static") ? "<clinit>" : name;
    }
    return stable(frame.className()) + '.' + name;
  }
}
