/**
 * Plays recorded history through an engine in time order, for backtests and training. It stops the
 * clock at chosen moments, so that nothing later can be seen then.
 *
 * <p>API.
 */
package org.otparrivals.replay;
