/** Gets reports out of a running JVM: the report file, the HTTP server and the OTLP push. */
@NullMarked
package io.rmrscope.publish;

import org.jspecify.annotations.NullMarked;
