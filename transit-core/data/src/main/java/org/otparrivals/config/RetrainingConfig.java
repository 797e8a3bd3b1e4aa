package org.otparrivals.config;

import java.time.Duration;
import java.time.LocalTime;

/** The nightly training. */
public record RetrainingConfig(
    @Key(value = "Whether to retrain.", fallback = "true") boolean enabled,
    @Key(value = "When to start, in the agency's local time.", fallback = "03:30") LocalTime at,
    @Key(
            value = "The most memory that the training process may take; past it, it is stopped.",
            fallback = "4096",
            min = 256,
            max = 1 << 22)
        int memoryMegabytes,
    @Key(value = "How long it may run.", fallback = "PT3H", min = 1, max = 86400) Duration timeout,
    @Key(
            value = "The latest days, kept out of training, on which the two bundles are compared.",
            fallback = "2",
            min = 1,
            max = 28)
        int testDays,
    @Key(
            value = "By how much the new bundle's mean absolute error must be lower.",
            fallback = "0.5",
            min = 0,
            max = 100)
        double minGainPercent,
    @Key(
            value = "How many promoted bundles are kept to roll back to.",
            fallback = "5",
            min = 2,
            max = 1000)
        int keepBundles) {}
