/** Makes one image of staining rounds, or aligns an image's channels. */
@NullMarked
package org.isophase.job.merge.internal;

import org.jspecify.annotations.NullMarked;
