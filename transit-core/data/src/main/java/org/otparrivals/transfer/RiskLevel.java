package org.otparrivals.transfer;

/** A transfer's chance in a word. */
public enum RiskLevel {
  SAFE,
  RISKY,
  UNREACHABLE;

  public static RiskLevel of(double probability, double safeFrom, double unreachableBelow) {
    if (probability >= safeFrom) {
      return SAFE;
    }
    return probability < unreachableBelow ? UNREACHABLE : RISKY;
  }
}
