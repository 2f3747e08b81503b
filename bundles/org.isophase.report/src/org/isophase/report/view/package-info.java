/**
 * Turns two images and a transform into the pixels of a slice. It knows no window system. All
 * geometry has three dimensions; a picture lies where the third coordinate is 0.
 */
@NullMarked
package org.isophase.report.view;

import org.jspecify.annotations.NullMarked;
