/** Measures of how well two images match. */
@NullMarked
package org.isophase.registration.metric;

import org.jspecify.annotations.NullMarked;
