package io.rmrscope.sites;

import io.rmrscope.report.Frames;
import io.rmrscope.report.LockReport;
import java.util.Set;

/**
 * The lines of one method that run with something held, as far as its bytecode shows.
 *
 * @param subjects the fields that were read just before the acquire, one of which is likely the
 *     lock
 * @param ownFields those of them that the method's own class declares
 * @param onSelf whether the method locks its own object or class
 * @param onStatic whether that lock is the same in every call
 * @param released whether the method releases it too
 * @param callbackLines where it runs code that its caller passed in
 */
record HeldLines(
    String method,
    LockReport.Kind kind,
    int firstLine,
    int lastLine,
    Set<String> subjects,
    Set<String> ownFields,
    boolean onSelf,
    boolean onStatic,
    boolean released,
    Set<Integer> callbackLines) {

  /** A class that was compiled without lines has -1 for all. */
  boolean covers(String frame) {
    int line = Frames.lineOf(frame);
    return method.equals(Frames.methodOf(frame))
        && (line < 0 || (line >= firstLine && line <= lastLine));
  }

  /** Whether the lock is, by all appearances, the one that has this name and type. */
  boolean isOf(String className, String name, String type) {
    return isOf(className, name, type, ownFields);
  }

  /** The same, or else it is in a field of the same name, which may well keep the same object. */
  boolean mayBeOf(String className, String name, String type) {
    return isOf(className, name, type, Set.of());
  }

  /** Many classes have a field called {@code lock}, so for {@code own} the class must match too. */
  private boolean isOf(String className, String name, String type, Set<String> own) {
    if (onSelf) {
      return name.equals(className + ".class") || type.endsWith(' ' + className);
    }
    for (String part : name.replace("[]", "").split("/", -1)) {
      String field = part.substring(part.lastIndexOf('.') + 1);
      // A later part of a name has no package.
      boolean inThisClass = ('.' + className + '.' + field).endsWith('.' + part);
      if (subjects.contains(field) && (inThisClass || !own.contains(field))) {
        return true;
      }
    }
    return false;
  }
}
