package org.otparrivals.status;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** Whether a source's times are in use. */
public enum SourceState {
  /** The first cycle is not over yet. */
  STARTING,
  FORECASTING,
  /** The data is too old, so the forecast is empty. */
  WITHDRAWN;

  @JsonValue
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
