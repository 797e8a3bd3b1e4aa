package org.otparrivals.config;

import java.time.Duration;

/** Holding advice. */
public record HoldingConfig(
    @Key(
            value = "The chance of a connection that a hold should reach.",
            fallback = "0.9",
            min = 0.01,
            max = 0.99)
        double targetProbability,
    @Key(value = "The longest hold to advise.", fallback = "PT3M", min = 0, max = 3600)
        Duration maxHold) {}
