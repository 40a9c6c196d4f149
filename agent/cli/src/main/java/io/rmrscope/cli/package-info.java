/** The command line. */
@NullMarked
package io.rmrscope.cli;

import org.jspecify.annotations.NullMarked;
