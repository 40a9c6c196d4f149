/** A Spring Boot service with Actuator, to watch under a load tool such as wrk. */
@NullMarked
package io.rmrscope.samples.boot;

import org.jspecify.annotations.NullMarked;
