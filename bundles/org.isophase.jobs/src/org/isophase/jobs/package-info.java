/**
 * What the front ends ask for: whole jobs, from files in to files out. Exported to them alone; it
 * is no API.
 */
@NullMarked
package org.isophase.jobs;

import org.jspecify.annotations.NullMarked;
