/** Makes a volume of serial sections. */
@NullMarked
package org.isophase.job.stack.internal;

import org.jspecify.annotations.NullMarked;
