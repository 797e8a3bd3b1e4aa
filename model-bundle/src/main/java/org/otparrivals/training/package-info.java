/**
 * Training loops for any network: early stopping on a validation split, or weight averaging and a
 * refit. Its settings and progress types are API.
 */
package org.otparrivals.training;
