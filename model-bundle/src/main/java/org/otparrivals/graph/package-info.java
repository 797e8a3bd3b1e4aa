/**
 * A thin layer over the TensorFlow operations whose gradients are right: building, training, saving
 * and running a graph. API for writing a {@link org.otparrivals.graph.Network}.
 */
package org.otparrivals.graph;
