package org.otparrivals.arrivalnet;

/** What reads the two-dimensional folding of a window. */
public enum Backbone {
  /** Inception layers, computed as one matrix per period. */
  CNN,
  /** The same weights and outputs as {@link #CNN}, computed as the paper draws them. */
  LITERAL_CNN,
  SWIN
}
