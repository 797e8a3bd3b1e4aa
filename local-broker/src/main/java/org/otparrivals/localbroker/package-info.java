/** A real Kafka broker for tests and benchmarks. Internal. */
package org.otparrivals.localbroker;
