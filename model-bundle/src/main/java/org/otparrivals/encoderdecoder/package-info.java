/** The GRU encoder-decoders {@code edb} and {@code edu}. Internal. */
package org.otparrivals.encoderdecoder;
