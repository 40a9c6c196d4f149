/** The agent's log: SLF4J, written to standard error. */
@NullMarked
package io.rmrscope.log;

import org.jspecify.annotations.NullMarked;
