/**
 * The keys of {@code arrivals-config.json}, as one record for each <em>section</em>. The reader,
 * the JSON Schema and the reference are all made from the records' {@link
 * org.otparrivals.config.Key} annotations.
 *
 * <p>API.
 */
package org.otparrivals.config;
