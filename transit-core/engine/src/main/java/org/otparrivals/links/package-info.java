/**
 * What has been learned from stop visits: how long each link takes, and how late each trip, route
 * and vehicle tends to be. A <em>traversal</em> is one vehicle driving one link. A link's
 * <em>usual</em> time is its mean for that kind of day and time of day. A <em>habit</em> is a usual
 * delay.
 *
 * <p>API for predictors, which reach it through their {@code Outlook}. Only the engine teaches it.
 */
package org.otparrivals.links;
