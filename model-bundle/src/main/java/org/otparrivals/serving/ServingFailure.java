package org.otparrivals.serving;

/** Why TensorFlow Serving gave no usable answer. The message holds no URL, key or header. */
final class ServingFailure extends Exception {
  private static final long serialVersionUID = 1L;

  ServingFailure(String why) {
    super(why);
  }
}
