/** Which CPUs are local to each other. This code runs before {@code main}, so it stays plain. */
@NullMarked
package io.rmrscope.topology;

import org.jspecify.annotations.NullMarked;
