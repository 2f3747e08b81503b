/** FreeSurfer's MGH and MGZ volumes. */
@NullMarked
package org.isophase.format.mgh.internal;

import org.jspecify.annotations.NullMarked;
