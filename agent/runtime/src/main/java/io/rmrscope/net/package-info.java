/**
 * A listening socket and its clients, none of which ever blocks.
 *
 * <p>The JDK reads its network settings once, as its first socket is made, and many applications
 * choose them in {@code main}. So where it can, the agent listens through the C library instead.
 */
@NullMarked
package io.rmrscope.net;

import org.jspecify.annotations.NullMarked;
