/**
 * What jobs store: result folders that are written whole or not at all, their summaries, and
 * tables. Start at {@link org.isophase.results.Output}.
 */
@NullMarked
package org.isophase.results;

import org.jspecify.annotations.NullMarked;
