/**
 * The agent's options. This code runs before {@code main}, so it avoids lambdas, streams and
 * regular expressions, which are slow to link.
 */
@NullMarked
package io.rmrscope.config;

import org.jspecify.annotations.NullMarked;
