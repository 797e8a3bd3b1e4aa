package org.otparrivals.retraining;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/**
 * How one night's retraining ended.
 *
 * @param name the night's date, which also names its bundle if one was promoted
 */
public record Attempt(String name, Result result, String reason) {
  /** What became of the new bundle. */
  public enum Result {
    PROMOTED,
    REJECTED,
    /** None was trained, since there is too little history to train and test one. */
    SKIPPED,
    FAILED;

    @JsonValue
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
