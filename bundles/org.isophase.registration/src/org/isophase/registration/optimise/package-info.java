/** Optimisers, and the schedule of levels. */
@NullMarked
package org.isophase.registration.optimise;

import org.jspecify.annotations.NullMarked;
