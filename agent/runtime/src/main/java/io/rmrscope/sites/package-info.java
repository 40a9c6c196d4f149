/** Finds, from class files, the frame of a holder's stack in which it took the lock. */
@NullMarked
package io.rmrscope.sites;

import org.jspecify.annotations.NullMarked;
