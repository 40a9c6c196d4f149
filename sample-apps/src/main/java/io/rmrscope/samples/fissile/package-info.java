/** The benchmark of {@code fissile} against the unfair {@code ReentrantLock}. */
@NullMarked
package io.rmrscope.samples.fissile;

import org.jspecify.annotations.NullMarked;
