/** Registers two files, and shows how on a sample. */
@NullMarked
package org.isophase.job.register.internal;

import org.jspecify.annotations.NullMarked;
