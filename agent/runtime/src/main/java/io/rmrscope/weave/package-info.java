/**
 * Decides which classes are lock code, and weaves the probes into them. The launch path through
 * here uses no lambda, as linking the first one would delay main.
 */
@NullMarked
package io.rmrscope.weave;

import org.jspecify.annotations.NullMarked;
