package org.otparrivals.transfer;

/** A transfer's chance in a word. */
public enum RiskLevel {
  SAFE,
  RISKY,
  UNREACHABLE
}
