package org.otparrivals.blend;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.otparrivals.links.LinkRecord;

/** Each member's recent error on each link and overall, as exponentially weighted means. */
public final class MemberErrors {
  private static final float LINK_ALPHA = 0.1f;
  private static final double OVERALL_MEMORY = 300;

  /** A member whose error is this many times that of the averages is treated as broken. */
  private static final double NONSENSE_RATIO = 2.5;

  private static final double NONSENSE_MARGIN_SECONDS = 10;
  private static final double WORST_SECONDS = 3600;

  private final Map<String, Errors> members = new HashMap<>();

  /** One member's errors. */
  public static final class Errors {
    private float[] byLink = new float[0];
    private double count;
    private double own = 20;
    private double usual = 20;

    /** The mean absolute error of its times for a link; the overall one until the link is met. */
    public double onLink(LinkRecord link) {
      return link.index() < byLink.length && byLink[link.index()] > 0 ? byLink[link.index()] : own;
    }

    /** Its error over that of the averages on the same events; 1 is level with them. */
    public double relative() {
      return (own + 1) / (usual + 1);
    }

    public boolean isTrusted() {
      return own <= NONSENSE_RATIO * usual + NONSENSE_MARGIN_SECONDS;
    }
  }

  private static final Errors UNTRIED = new Errors();

  public Errors of(String member) {
    return members.getOrDefault(member, UNTRIED);
  }

  /** Notes how far off a member's time for a link was, beside how far off the usual time was. */
  public void learn(String member, LinkRecord link, double errorSeconds, double usualErrorSeconds) {
    Errors errors = members.computeIfAbsent(member, _ -> new Errors());
    double error = Math.min(Math.abs(errorSeconds), WORST_SECONDS);
    double usualError = Math.min(Math.abs(usualErrorSeconds), WORST_SECONDS);
    double before = errors.onLink(link);
    if (link.index() >= errors.byLink.length) {
      errors.byLink = Arrays.copyOf(errors.byLink, 2 * link.index() + 1);
    }
    errors.byLink[link.index()] = (float) Math.max(1e-3, before + LINK_ALPHA * (error - before));
    errors.count = Math.min(errors.count + 1, OVERALL_MEMORY);
    errors.own += (error - errors.own) / (errors.count + 5);
    errors.usual += (usualError - errors.usual) / (errors.count + 5);
  }

  /** A new model starts without its predecessor's record. */
  public void forget(String member) {
    members.remove(member);
  }
}
