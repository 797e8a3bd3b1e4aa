/** Traffic signals along the links, read from OpenStreetMap. Internal. */
package org.otparrivals.signals;
