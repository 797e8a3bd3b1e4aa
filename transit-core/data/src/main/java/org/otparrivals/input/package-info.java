/**
 * Reads and writes text files as people save them: encodings, CSV layouts, numbers, dates and
 * times. Bad input becomes a {@link org.otparrivals.input.BadInputException} that names the file,
 * the line and the cause.
 *
 * <p>Internal, apart from that exception.
 */
package org.otparrivals.input;
