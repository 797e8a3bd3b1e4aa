/**
 * The operator's page: its files, and the views, which are the JSON that only the page reads.
 *
 * <p>Internal.
 */
package org.otparrivals.page;
