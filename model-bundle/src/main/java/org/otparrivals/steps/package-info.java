/**
 * The models that forecast link times in <em>steps</em> of a quarter of an hour: {@code convlstm},
 * {@code dqr} and {@code brnn}. Internal.
 */
package org.otparrivals.steps;
