/** The self-contained HTML page of a result. */
@NullMarked
package org.isophase.report;

import org.jspecify.annotations.NullMarked;
