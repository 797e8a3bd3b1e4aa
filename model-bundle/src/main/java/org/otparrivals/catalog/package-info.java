/** The list of our own trainable models, which the pipeline finds as a service. Internal. */
package org.otparrivals.catalog;
