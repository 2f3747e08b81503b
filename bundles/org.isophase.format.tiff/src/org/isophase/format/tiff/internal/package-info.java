/** TIFF and BigTIFF, with the metadata of ImageJ and of OME. */
@NullMarked
package org.isophase.format.tiff.internal;

import org.jspecify.annotations.NullMarked;
