/** Reads class files without loading them, for weaving and for naming. */
@NullMarked
package io.rmrscope.bytecode;

import org.jspecify.annotations.NullMarked;
