/** Gathers what the probes see into report entries. */
@NullMarked
package io.rmrscope.record;

import org.jspecify.annotations.NullMarked;
