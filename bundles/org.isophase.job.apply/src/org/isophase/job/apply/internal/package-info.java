/** Uses stored transforms: applies them to images and points, and converts between formats. */
@NullMarked
package org.isophase.job.apply.internal;

import org.jspecify.annotations.NullMarked;
