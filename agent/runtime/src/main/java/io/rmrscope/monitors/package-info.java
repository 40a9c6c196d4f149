/** Contended {@code synchronized} blocks, from the events of JDK Flight Recorder. */
@NullMarked
package io.rmrscope.monitors;

import org.jspecify.annotations.NullMarked;
