/** Builds the unbiased average of a group of images, in rounds that are kept on disk. */
@NullMarked
package org.isophase.job.template.internal;

import org.jspecify.annotations.NullMarked;
