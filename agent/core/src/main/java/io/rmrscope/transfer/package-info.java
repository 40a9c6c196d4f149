/** What it costs to move a cache line from one of this machine's CPUs to another. */
@NullMarked
package io.rmrscope.transfer;

import org.jspecify.annotations.NullMarked;
