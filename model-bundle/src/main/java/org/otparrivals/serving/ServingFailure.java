package org.otparrivals.serving;

/** Why TensorFlow Serving gave no usable answer. The message never holds a URL or a body. */
final class ServingFailure extends Exception {
  private static final long serialVersionUID = 1L;

  ServingFailure(String why) {
    super(why);
  }
}
