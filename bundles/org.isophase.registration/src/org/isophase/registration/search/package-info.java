/** Starts for a pose. */
@NullMarked
package org.isophase.registration.search;

import org.jspecify.annotations.NullMarked;
