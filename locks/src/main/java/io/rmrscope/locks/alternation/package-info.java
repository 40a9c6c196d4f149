/**
 * A lock that changes its algorithm while in use, for the agent's {@code swap=PATTERN:A/B}. It is
 * no part of the library's interface. The agent does not weave it, so only the algorithms' accesses
 * are counted.
 */
@NullMarked
package io.rmrscope.locks.alternation;

import org.jspecify.annotations.NullMarked;
