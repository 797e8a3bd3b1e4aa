/** Runs a bundle's networks on TensorFlow Serving, with this process as the fallback. Internal. */
package org.otparrivals.serving;
