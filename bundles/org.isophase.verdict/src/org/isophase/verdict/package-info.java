/** The checks that decide whether a result is aligned. Only the engine calls them. */
@NullMarked
package org.isophase.verdict;

import org.jspecify.annotations.NullMarked;
