/** How often {@code compare} is right about algorithms that took turns. */
@NullMarked
package io.rmrscope.samples.turns;

import org.jspecify.annotations.NullMarked;
