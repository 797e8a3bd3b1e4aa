/**
 * A <em>bundle</em> on disk: the folder of trained models, with its manifest and checksums. Reading
 * one needs no TensorFlow. {@link org.otparrivals.bundle.Bundle} and its manifest are API.
 */
package org.otparrivals.bundle;
