package io.rmrscope.naming;

import io.rmrscope.bytecode.Source;
import io.rmrscope.naming.Variable.Field;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds where a new object is going to be kept, from the frames that are making it. */
final class Makings {
  private final Frames frames;

  Makings(Frames frames) {
    this.frames = frames;
  }

  /** The homes of what the frame's call makes, and of its owners, innermost first. */
  List<Home> ofResult(int at) {
    Home home = home(at);
    List<Home> homes = new ArrayList<>(List.of(home));
    int owner = home.owner(frames);
    if (owner >= 0 && isMadeOnFirstUse(home.frame(), owner)) {
      homes.addAll(new Uses(frames).ofReceiver(owner));
    } else if (owner >= 0) {
      List<Home> owners = ofResult(owner);
      // A container of beans, which makes an object by reflection and keeps it who knows where.
      if (owners.get(0).field() != null || !isReflective(owner)) {
        homes.addAll(owners);
      }
    }
    return homes;
  }

  private Home home(int at) {
    CallSite site = frames.site(at);
    if (site == null) {
      return new Home(frames.method(at), at);
    }
    Destination kept = Destination.of(site, frames.wrappers);
    Field field = kept.field();
    if (field != null) {
      return new Home(field, at);
    } else if (kept.isReturned() && frames.layer(at) != Layer.JDK) {
      Home above = handedUp(at);
      return above != null ? above : new Home(frames.method(at), at);
    }
    String local = kept.local();
    Field handedTo = kept.handedTo();
    String text = local == null ? frames.method(at) : frames.method(at) + ':' + local;
    return new Home(text, at, null, handedTo == null ? null : handedTo.text());
  }

  /** Where the callers of a factory keep its result. Null if the factory is the better name. */
  private @Nullable Home handedUp(int factory) {
    int caller = factory + 1;
    while (caller < frames.size() && frames.layer(caller).isBelow(frames.layer(factory))) {
      caller++;
    }
    CallSite site = caller < frames.size() ? frames.site(caller) : null;
    if (site == null) {
      return null;
    } else if (caller == factory + 1) {
      Home above = home(caller);
      return above.field() == null && site.isReflective() ? null : above;
    }
    // A container called the factory, as computeIfAbsent calls a lambda.
    Source container = site.receiver();
    Field field =
        container != null
                && Provenance.of(site.code(), container, frames.wrappers) instanceof Field held
            ? held
            : Destination.of(site, frames.wrappers).field();
    return field == null ? null : new Home(field.element(), caller);
  }

  /** Whether the object goes into one that already exists, as a data source's pool may. */
  private boolean isMadeOnFirstUse(int inner, int owner) {
    CallSite call = frames.site(owner);
    if (call == null || call.receiver() == null || call.isReflective()) {
      return false;
    }
    for (int at = owner - 1; at >= inner && !frames.get(at).method().equals("<init>"); at--) {
      CallSite site = frames.site(at);
      if (site != null && Destination.of(site, frames.wrappers).field() != null) {
        return true;
      }
    }
    return false;
  }

  private boolean isReflective(int at) {
    CallSite site = frames.site(at);
    return site != null && site.isReflective();
  }
}
