/** Starts Equinox for the command line. */
@NullMarked
package org.isophase.launcher;

import org.jspecify.annotations.NullMarked;
