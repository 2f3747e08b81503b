/** Transform files of other tools. */
@NullMarked
package org.isophase.format.transform.internal;

import org.jspecify.annotations.NullMarked;
