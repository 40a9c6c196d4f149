/**
 * The runtime that woven code calls.
 *
 * <p>The build renames these classes into {@code java.util.concurrent.locks}, and the agent defines
 * them in {@code java.base}, where every class loader and module can see them. They therefore use
 * nothing but {@code java.base}, and no lambda, nested class or {@code Lock}.
 */
@NullMarked
package io.rmrscope.probe;

import org.jspecify.annotations.NullMarked;
