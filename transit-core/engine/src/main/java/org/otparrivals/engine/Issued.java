package org.otparrivals.engine;

import org.otparrivals.blend.Opinions;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.forecast.TripForecast;

/**
 * An issued forecast with its intermediate results, kept until its outcomes are known.
 *
 * @param blended as the blend gave it
 * @param raw that, drawn towards the agency's times and not yet calibrated
 */
public record Issued(
    Opinions opinions,
    String blend,
    QuantileTable blended,
    QuantileTable raw,
    TripForecast forecast) {}
