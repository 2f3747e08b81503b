/** The rows of a batch and what is known of each. */
@NullMarked
package org.isophase.job.batch.internal;

import org.jspecify.annotations.NullMarked;
