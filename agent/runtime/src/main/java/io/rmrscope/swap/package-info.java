/** Makes chosen locks of the JDK run another algorithm. See docs/swap.md. */
@NullMarked
package io.rmrscope.swap;

import org.jspecify.annotations.NullMarked;
