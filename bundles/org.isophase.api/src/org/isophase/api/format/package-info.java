/**
 * The contract between Isophase and a file format: register an {@link
 * org.isophase.api.format.ImageFormat} or a {@link org.isophase.api.format.TransformFormat} as an
 * OSGi service.
 */
@NullMarked
package org.isophase.api.format;

import org.jspecify.annotations.NullMarked;
