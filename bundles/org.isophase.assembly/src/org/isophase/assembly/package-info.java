/** What the jobs share that make one image of many: mosaics, stacks and merged rounds. */
@NullMarked
package org.isophase.assembly;

import org.jspecify.annotations.NullMarked;
