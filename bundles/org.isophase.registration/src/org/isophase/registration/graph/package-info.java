/** Poses of many images from links between pairs. */
@NullMarked
package org.isophase.registration.graph;

import org.jspecify.annotations.NullMarked;
