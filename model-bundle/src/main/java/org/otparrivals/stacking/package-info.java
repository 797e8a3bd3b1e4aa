/**
 * The {@code stacking} blend. Its <em>trunk</em> is a small network run for each stop ahead, and
 * its <em>gate</em> draws the trunk's answer towards the ensemble members. Internal.
 */
package org.otparrivals.stacking;
