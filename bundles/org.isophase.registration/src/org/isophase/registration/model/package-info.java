/** The transforms that a fit may choose from, and their regularisers. */
@NullMarked
package org.isophase.registration.model;

import org.jspecify.annotations.NullMarked;
