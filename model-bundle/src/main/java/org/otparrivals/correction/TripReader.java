package org.otparrivals.correction;

import org.otparrivals.graph.Example;
import org.otparrivals.prediction.Outlook;

/** Turns what is known of a trip under way into a network's inputs. Called from several threads. */
public interface TripReader {
  /** How many stops the network answers for, from the first one not yet left. */
  int stopsAhead();

  Example describe(Outlook trip);

  /**
   * Whether the inputs stand as they did at the last departure. The part of the first link that was
   * driven since is then taken off the answer, and the network runs again only when they change.
   */
  boolean isAnchoredAtLastStop();

  /** Whether stops past the network's reach get usual times after its last one, or no answer. */
  boolean continuesPastReach();
}
