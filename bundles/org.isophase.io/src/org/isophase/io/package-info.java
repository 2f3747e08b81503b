/**
 * What several formats need: compression, byte orders, text headers and numbers as people type
 * them.
 */
@NullMarked
package org.isophase.io;

import org.jspecify.annotations.NullMarked;
