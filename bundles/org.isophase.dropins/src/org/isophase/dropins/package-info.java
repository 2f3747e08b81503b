/** Third-party bundles: where they lie, and their way into and out of a running framework. */
@NullMarked
package org.isophase.dropins;

import org.jspecify.annotations.NullMarked;
