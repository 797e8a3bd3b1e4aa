/**
 * Adds our fields to OTP's two GraphQL schemas, and our alerts to the fields that existing clients
 * read. The classes are internal; the fields of {@code arrivals.graphqls} are API.
 */
package org.otparrivals.plugin.graphql;
