/**
 * Images in physical space, transforms, and the operations on them. Space is LPS millimetres, as in
 * ITK and DICOM; an image with no physical size has one unit a pixel. A voxel's index names its
 * centre.
 */
@NullMarked
package org.isophase.image;

import org.jspecify.annotations.NullMarked;
