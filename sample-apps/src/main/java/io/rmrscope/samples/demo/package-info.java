/** The demo: a culprit, false sharing, a swap and the papers' table, each from a real run. */
@NullMarked
package io.rmrscope.samples.demo;

import org.jspecify.annotations.NullMarked;
