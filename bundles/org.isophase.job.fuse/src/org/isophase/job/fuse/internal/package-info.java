/** Fusion in k-space (Hoge and others, 2003). */
@NullMarked
package org.isophase.job.fuse.internal;

import org.jspecify.annotations.NullMarked;
