/** The benchmark of read-write locks. See docs/bravo.md. */
@NullMarked
package io.rmrscope.samples.readers;

import org.jspecify.annotations.NullMarked;
