/** Makes chosen {@code ReentrantLock}s run another algorithm. See docs/swap.md. */
@NullMarked
package io.rmrscope.swap;

import org.jspecify.annotations.NullMarked;
