/** The parts of the page: slices, pictures and charts. */
@NullMarked
package org.isophase.report.internal;

import org.jspecify.annotations.NullMarked;
