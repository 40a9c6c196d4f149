package io.rmrscope.naming;

import io.rmrscope.bytecode.Source;
import io.rmrscope.naming.Variable.Field;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * The name that release 0.1.0 gives a lock, by which its reports pair with today's. That release
 * knows no wrappers, and follows neither getters nor arguments.
 */
final class FirstReleaseName {
  private final CallChain frames;
  private final boolean made;

  FirstReleaseName(CallChain frames, boolean made) {
    this.frames = frames;
    this.made = made;
  }

  String text() {
    int owner = outsideJdk(0);
    return owner <= 0 ? place(0) : place(owner) + '/' + Names.withoutPackage(place(0));
  }

  private String place(int at) {
    CallSite site = frames.site(at);
    if (site == null) {
      return frames.method(at);
    } else if (made) {
      return kept(at, Destination.within(site, frames.wrappers));
    }
    Source receiver = site.receiver();
    Field field = receiverField(site);
    if (field != null) {
      return field.text();
    }
    return receiver != null && receiver.isThis() ? frames.className(at) : frames.method(at);
  }

  private String kept(int at, Destination kept) {
    Field field = kept.field();
    if (field != null) {
      return field.text();
    } else if (frames.get(at).isJdk() || !kept.isReturned()) {
      String local = kept.local();
      return local == null ? frames.method(at) : frames.method(at) + ':' + local;
    }
    int caller = outsideJdk(at + 1);
    if (caller == at + 1) {
      return place(caller);
    }
    CallSite above = caller < 0 ? null : frames.site(caller);
    field = above == null ? null : receiverField(above);
    if (field == null && above != null) {
      field = Destination.within(above, frames.wrappers).field();
    }
    return field == null ? frames.method(at) : field.element().text();
  }

  private static @Nullable Field receiverField(CallSite site) {
    Source receiver = site.receiver();
    FieldInsnNode read = receiver == null ? null : receiver.field();
    if (receiver == null || read == null) {
      return null;
    }
    Field field = Field.of(site.code().classes(), read);
    return receiver.depth > 0 ? field.element() : field;
  }

  /** The first such frame from {@code from} on, among those that the release kept, or -1. */
  private int outsideJdk(int from) {
    int passed = 0;
    for (int at = 0; at < frames.size() && passed < SiteStack.APPLICATION_FRAMES; at++) {
      if (!frames.get(at).isJdk()) {
        if (at >= from) {
          return at;
        }
        passed++;
      }
    }
    return -1;
  }
}
