/** Starts and stops the agent, and connects its parts. */
@NullMarked
package io.rmrscope.agent;

import org.jspecify.annotations.NullMarked;
