/** ITK's MetaImage files. */
@NullMarked
package org.isophase.format.metaimage.internal;

import org.jspecify.annotations.NullMarked;
