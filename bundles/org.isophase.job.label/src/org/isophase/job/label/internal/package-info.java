/** Labels a scan from atlases: registers each, and fuses their labels. */
@NullMarked
package org.isophase.job.label.internal;

import org.jspecify.annotations.NullMarked;
