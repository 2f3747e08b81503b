/** What to leave out of a comparison: apertures, padding, the instrument's own pattern. */
@NullMarked
package org.isophase.registration.prepare;

import org.jspecify.annotations.NullMarked;
