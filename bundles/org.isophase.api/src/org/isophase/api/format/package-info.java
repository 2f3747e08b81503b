/**
 * The contract between Isophase and a file format: register an {@link
 * org.isophase.api.format.ImageFormat}, a {@link org.isophase.api.format.TransformFormat} or a
 * {@link org.isophase.api.format.PointFormat} as an OSGi service.
 */
@NullMarked
package org.isophase.api.format;

import org.jspecify.annotations.NullMarked;
