/** Merging scans in k-space, after Hoge and others (2003). */
@NullMarked
package org.isophase.jobs.internal.fusion;

import org.jspecify.annotations.NullMarked;
