/**
 * What the networks that correct the usual link times share: examples, targets and serving. API for
 * a {@link org.otparrivals.pipeline.Recipe} of that kind.
 */
package org.otparrivals.correction;
