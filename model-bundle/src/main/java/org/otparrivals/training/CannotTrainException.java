package org.otparrivals.training;

/** A model is left out of the bundle, for the reason in the message; the others go on. */
public final class CannotTrainException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public CannotTrainException(String reason) {
    super(reason);
  }
}
