/** The agent's own threads. */
@NullMarked
package io.rmrscope.threads;

import org.jspecify.annotations.NullMarked;
