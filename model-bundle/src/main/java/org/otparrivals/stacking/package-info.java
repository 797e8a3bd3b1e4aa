/**
 * The {@code stacking} blend. Its <em>trunk</em> is the base model, a small network that is run for
 * each stop ahead. Its <em>gate</em> weighs the ensemble members and moves the trunk's answer
 * towards them. Internal.
 */
package org.otparrivals.stacking;
