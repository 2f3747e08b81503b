/** Reads DICOM series. Of a file's attributes, only geometry and pixels leave this package. */
@NullMarked
package org.isophase.format.dicom.internal;

import org.jspecify.annotations.NullMarked;
