package org.otparrivals.forecaster;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.otparrivals.blend.Blend;
import org.otparrivals.blend.MemberErrors;
import org.otparrivals.blend.Opinions;
import org.otparrivals.day.DayType;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.profile.CalendarPredictor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The forecaster with {@code stacking} as its partner, by a share, and as its fallback. Where one
 * of the two fails, the other answers alone.
 */
final class WithTrunk implements Blend {
  private static final Logger LOG = LoggerFactory.getLogger(WithTrunk.class);

  /** A member that someone chose to train reaches the forecast only through the trunk's gate. */
  private static final double SHARE_WITH_MEMBERS = 0.3;

  private final Blend network;
  private final Blend trunk;
  private final double trunkShare;
  private volatile boolean failing;

  WithTrunk(Blend network, Blend trunk, double trunkShare) {
    this.network = network;
    this.trunk = trunk;
    this.trunkShare = trunkShare;
  }

  @Override
  public String name() {
    return network.name();
  }

  @Override
  public double onlineShare(DayType day) {
    return network.onlineShare(day);
  }

  @Override
  public List<QuantileTable> blend(List<Opinions> trips, MemberErrors errors) {
    List<QuantileTable> own;
    try {
      own = network.blend(trips, errors);
    } catch (RuntimeException e) {
      noteFailure(network, e);
      return trunk.blend(trips, errors);
    }
    double share = Math.max(trunkShare, hasChosenMembers(trips) ? SHARE_WITH_MEMBERS : 0);
    if (share == 0 && own.stream().allMatch(QuantileTable::isFinite)) {
      failing = false;
      return own;
    }
    List<QuantileTable> partner;
    try {
      partner = trunk.blend(trips, errors);
    } catch (RuntimeException e) {
      noteFailure(trunk, e);
      return own;
    }
    failing = false;
    List<QuantileTable> both = new ArrayList<>(own.size());
    for (int i = 0; i < own.size(); i++) {
      both.add(mix(own.get(i), partner.get(i), share));
    }
    return both;
  }

  /** What {@code calendar} knows is in the usual times already. */
  private static boolean hasChosenMembers(List<Opinions> trips) {
    return !trips.isEmpty()
        && trips.getFirst().members().stream()
            .anyMatch(
                name ->
                    !name.equals(CalendarPredictor.NAME) && ModelRegistry.find(name).isPresent());
  }

  private static QuantileTable mix(QuantileTable own, QuantileTable partner, double share) {
    if (!own.isFinite() || !partner.isFinite()) {
      return own.isFinite() ? own : partner;
    }
    return own.movedTowards(partner, share);
  }

  /** Logs the first failure of a series. When time is up, it is up for both. */
  private void noteFailure(Blend failed, RuntimeException cause) {
    if (cause instanceof CancellationException) {
      throw cause;
    }
    if (!failing) {
      LOG.warn(
          "{} failed, and the other network answers alone: {}", failed.name(), cause.toString());
    }
    failing = true;
  }
}
