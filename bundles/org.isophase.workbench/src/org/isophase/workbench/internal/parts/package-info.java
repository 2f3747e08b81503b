/** The parts of the window. Eclipse makes them as {@code Application.e4xmi} lays them out. */
@NullMarked
package org.isophase.workbench.internal.parts;

import org.jspecify.annotations.NullMarked;
