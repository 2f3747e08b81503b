/** Following the frames of a series. */
@NullMarked
package org.isophase.jobs.internal.series;

import org.jspecify.annotations.NullMarked;
