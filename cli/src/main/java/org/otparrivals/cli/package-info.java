/**
 * The {@code arrivals} command: one class for each subcommand, and one for each group of options
 * that they share.
 *
 * <p>Internal; the commands and their flags are the API.
 */
package org.otparrivals.cli;
