/** PNG images, through the JDK's codec. */
@NullMarked
package org.isophase.format.png.internal;

import org.jspecify.annotations.NullMarked;
