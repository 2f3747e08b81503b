/** The rows of a batch and what is known of each. */
@NullMarked
package org.isophase.jobs.internal.cohort;

import org.jspecify.annotations.NullMarked;
