package org.otparrivals.pipeline;

import java.time.LocalDate;
import org.otparrivals.graph.Example;

/** An example with the service date that decides whether it trains or validates. */
public record DatedExample(LocalDate serviceDate, Example example) {}
