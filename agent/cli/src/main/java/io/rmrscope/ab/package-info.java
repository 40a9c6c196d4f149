/** The {@code ab} command: the user's program under several algorithms, in interleaved rounds. */
@NullMarked
package io.rmrscope.ab;

import org.jspecify.annotations.NullMarked;
