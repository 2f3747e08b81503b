/** The steps of the jobs. */
@NullMarked
package org.isophase.jobs.internal;

import org.jspecify.annotations.NullMarked;
